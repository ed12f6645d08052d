package io.reprise.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.management.UnixOperatingSystemMXBean;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.time.Times;
import io.reprise.data.spi.Dataset;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A run may have more files than the process may hold open. */
class ManyFilesTest {
    private static final int FILES = 200;
    private static final int LONG = 10_500;

    private final List<Cursor> cursors = new ArrayList<>();

    @TempDir
    Path folder;

    @AfterEach
    void closeCursors() {
        cursors.forEach(Cursor::close);
    }

    @Test
    void shouldHoldNoDescriptorForAShortFileOrArchive() throws IOException {
        final long before = descriptors();

        final List<Source> sources = new ArrayList<>();
        for (int i = 0; i < FILES; i++) {
            final Path plain = SampleFiles.minutes(folder.resolve("X" + i + ".csv"), IntStream.of(i, i + 1));
            sources.add(source(i % 2 == 0 ? plain : zipped(plain)));
        }

        assertThat(descriptors() - before).isLessThan(10);
        for (int i = 0; i < FILES; i++) {
            assertThat(RecordLines.of(sources.get(i), Times.EARLIEST))
                    .extracting(line -> line.substring(line.lastIndexOf(' ') + 1))
                    .containsExactly("" + i, "" + (i + 1));
        }
    }

    @Test
    void shouldReadLongFilesSideBySideOnFewDescriptors() throws IOException {
        final Path plain = SampleFiles.minutes(folder.resolve("X.csv"), IntStream.range(0, LONG));
        final List<String> expected = RecordLines.of(MarketData.file(plain));
        final long before = descriptors();

        openMany(source(plain));

        assertThat(descriptors() - before).isLessThan(70);
        assertThat(RecordLines.of(MarketData.file(plain))).hasSize(LONG).isEqualTo(expected);
        assertThat(RecordLines.of(MarketData.file(gzippedByLine(plain)))).isEqualTo(expected);
    }

    @Test
    void shouldNotReadOnIntoAFileThatTookAnothersPlace() throws IOException {
        final Path plain = SampleFiles.minutes(folder.resolve("X.csv"), IntStream.range(0, LONG));
        openMany(source(plain));
        final Cursor last = cursors.get(FILES - 1);

        Files.move(Files.copy(plain, folder.resolve("new")), plain, StandardCopyOption.REPLACE_EXISTING);

        assertThatThrownBy(() -> IntStream.range(0, LONG).forEach(row -> last.next()))
                .hasMessageContaining("X.csv: it was replaced");
    }

    private void openMany(Source source) {
        for (int i = 0; i < FILES; i++) {
            cursors.add(source.open(Times.EARLIEST));
            assertThat(cursors.get(i).next()).isNotNull();
        }
    }

    private static Source source(Path file) {
        return Dataset.of(MarketData.file(file)).source(note -> {});
    }

    private static Path zipped(Path plain) throws IOException {
        final Path archive = Path.of(plain + ".zip");
        try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(archive))) {
            out.putNextEntry(new ZipEntry("X.csv"));
            Files.copy(plain, out);
        }
        return archive;
    }

    /** As a collector that appends writes it: many members, some of which end where a read does. */
    private static Path gzippedByLine(Path plain) throws IOException {
        final Path archive = Files.createFile(Path.of(plain + ".gz"));
        for (String line : Files.readAllLines(plain)) {
            try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(archive, StandardOpenOption.APPEND))) {
                out.write((line + "\n").getBytes(UTF_8));
            }
        }
        return archive;
    }

    private static long descriptors() {
        final Object system = ManagementFactory.getOperatingSystemMXBean();
        assumeTrue(system instanceof UnixOperatingSystemMXBean, "this system does not count descriptors");
        return ((UnixOperatingSystemMXBean) system).getOpenFileDescriptorCount();
    }
}
