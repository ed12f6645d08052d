package io.reprise.journal.spi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.reprise.core.spi.event.JournalMark;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SnapshotStoreTest {
    private static final Snapshot SNAPSHOT = new Snapshot(new JournalMark(258, -2), 5, 7, new byte[] {1, 2, 3});

    @TempDir
    Path run;

    private final List<String> warnings = new ArrayList<>();
    private SnapshotStore store;
    private Path file;

    @BeforeEach
    void writeOne() throws IOException {
        store = new SnapshotStore(run, warnings::add);
        store.write(SNAPSHOT);
        file = run.resolve("snapshots/000000000000000258.snapshot");
    }

    @Test
    void hasTheLayoutThatTheManualGives() throws IOException {
        final String written = HexFormat.of().formatHex(Files.readAllBytes(file));

        assertThat(written)
                .startsWith("5250534e")
                .endsWith("01000000" + "0201000000000000" + "feffffffffffffff" + "0500000000000000" + "0700000000000000"
                        + "010203")
                .hasSize(2 * 47);
        assertThat(store.read(258)).usingRecursiveComparison().isEqualTo(SNAPSHOT);
        assertThat(warnings).isEmpty();
    }

    @Test
    void passesOverEveryFlippedBitAndEveryCut() throws IOException {
        final byte[] whole = Files.readAllBytes(file);
        for (int bit = 0; bit < whole.length * 8; bit++) {
            final byte[] flipped = whole.clone();
            flipped[bit / 8] ^= (byte) (1 << bit % 8);
            Files.write(file, flipped);
            assertThat(store.read(258)).isNull();
            Files.write(file, Arrays.copyOf(whole, bit / 8));
            assertThat(store.read(258)).isNull();
        }

        assertThat(warnings).hasSize(whole.length * 16).allMatch(line -> line.endsWith("it is damaged"));
    }

    @Test
    void namesALaterFormat() throws IOException {
        final ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
        final CRC32C crc = new CRC32C();
        crc.update(bytes.putInt(8, 9).array(), 8, bytes.capacity() - 8);
        Files.write(file, bytes.putInt(4, (int) crc.getValue()).array());

        assertThat(store.read(258)).isNull();
        assertThat(warnings).singleElement().asString().contains("format version 9, and this release reads 1");
    }

    @Test
    void passesOverAFileUnderAnotherName() throws IOException {
        Files.move(file, file.resolveSibling("000000000000000300.snapshot"));

        assertThat(store.read(300)).isNull();
        assertThat(warnings).singleElement().asString().contains("taken at record 258");
    }

    @Test
    void listsAndDeletesOnlyItsOwnFiles() throws IOException {
        final Path notes = Files.writeString(file.resolveSibling("notes.txt"), "mine");
        Files.writeString(file.resolveSibling("000000000000000900.snapshot.partial"), "half");
        assertThat(store.sequences()).containsExactly(258L);

        store.deletePartial();
        store.delete(store.sequences());

        assertThat(file.getParent().toFile().listFiles()).containsExactly(notes.toFile());
    }

    @Test
    void doesNotMakeAMovedRunFolderAgain() {
        final Path gone = run.resolve("gone");

        assertThatIOException().isThrownBy(() -> new SnapshotStore(gone, warnings::add).write(SNAPSHOT));
        assertThat(gone).doesNotExist();
    }
}
