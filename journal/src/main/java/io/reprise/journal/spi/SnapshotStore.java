package io.reprise.journal.spi;

import io.reprise.core.BadInputException;
import io.reprise.core.JournalException;
import io.reprise.core.spi.DurableFiles;
import io.reprise.core.spi.TextFiles;
import io.reprise.core.spi.event.JournalMark;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Locale;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The files of a run's {@code snapshots/}, each named by its sequence number. One that cannot be read is reported and
 * passed over, since the journal has the same facts. Several processes may use the folder at once.
 */
public final class SnapshotStore {
    public static final String FOLDER = "snapshots";

    /** A larger state is not saved, and a larger file is not read. */
    public static final int MAX_STATE_BYTES = 1 << 30;

    /** Why a state could not be saved or restored, when that ran out of memory. */
    public static final String NO_MEMORY = "the heap has no room for a copy of the state; raise -Xmx";

    static final int VERSION = 1;

    /** {@code RPSN}. */
    private static final int MAGIC = 0x4E535052;

    private static final int CHECKSUM_OFFSET = 4;
    private static final int VERSION_OFFSET = 8;
    private static final int HEADER_LENGTH = 44;
    private static final Pattern NAME = Pattern.compile("(\\d{18})\\.snapshot");

    private final Path run;
    private final Path folder;
    private final Consumer<String> warnings;

    /** @param warnings is told of each file that is passed over */
    public SnapshotStore(Path run, Consumer<String> warnings) {
        this.run = run;
        this.warnings = warnings;
        folder = run.resolve(FOLDER);
    }

    /** The sequence numbers that have a file, whatever its condition. */
    public NavigableSet<Long> sequences() {
        final NavigableSet<Long> found = new TreeSet<>();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
            for (Path file : files) {
                final Matcher name = NAME.matcher(String.valueOf(file.getFileName()));
                if (name.matches()) {
                    found.add(Long.parseLong(name.group(1)));
                }
            }
        } catch (NoSuchFileException none) {
            // The folder is made with the first snapshot.
        } catch (IOException | DirectoryIteratorException e) {
            warnings.accept("cannot list " + folder + ", so no snapshot is used");
        }
        return found;
    }

    /** The intact ones among these, in the same order. Each is read only when the stream comes to it. */
    public Stream<Snapshot> read(Collection<Long> sequences) {
        return sequences.stream().map(this::read).filter(Objects::nonNull);
    }

    /** Null if the file is missing, damaged, of a later format or too large for the heap. */
    public @Nullable Snapshot read(long sequence) {
        final Path file = fileOf(sequence);
        try {
            return decode(
                    sequence,
                    Files.size(file) > HEADER_LENGTH + MAX_STATE_BYTES ? new byte[0] : Files.readAllBytes(file));
        } catch (NoSuchFileException pruned) {
            return null;
        } catch (IOException e) {
            warnings.accept("the snapshot " + file + " is passed over: " + TextFiles.describe(e));
        } catch (OutOfMemoryError e) {
            warnings.accept("the snapshot " + file + " is passed over: " + NO_MEMORY);
        }
        return null;
    }

    /** On return the snapshot is on the disk. A crash leaves all of it or nothing. */
    public void write(Snapshot snapshot) throws IOException {
        if (snapshot.state().length > MAX_STATE_BYTES) {
            throw new IOException("the state takes more than " + (MAX_STATE_BYTES >> 20) + " MB");
        }
        if (!Files.isDirectory(folder)) {
            // Not createDirectories, which would make the run's folder again if that had been moved.
            Files.createDirectory(folder);
            DurableFiles.force(run);
        }
        DurableFiles.replace(fileOf(snapshot.sequence()), encode(snapshot));
    }

    /**
     * A power cut does not bring them back, nor any that an earlier call deleted before it was killed.
     *
     * @throws JournalException if one cannot be deleted
     */
    public void delete(Collection<Long> sequences) {
        try {
            for (long sequence : sequences) {
                Files.deleteIfExists(fileOf(sequence));
            }
            if (Files.isReadable(folder)) {
                DurableFiles.force(folder);
            }
        } catch (IOException e) {
            throw new JournalException("cannot delete a snapshot in " + folder + ": " + TextFiles.describe(e), 0, e);
        }
    }

    /**
     * Waits until these are on the disk, which one that was copied here or whose writer was killed may not be.
     *
     * @throws BadInputException if one is gone, or cannot be synced
     */
    public void force(Collection<Long> sequences) {
        try {
            for (long sequence : sequences) {
                DurableFiles.force(fileOf(sequence));
            }
            DurableFiles.force(folder);
            DurableFiles.force(run);
        } catch (IOException e) {
            throw new BadInputException("cannot sync the snapshots in " + folder + ": " + TextFiles.describe(e), e);
        }
    }

    /** Deletes what a writer that was killed left half-written. No other writer may be at work. */
    public void deletePartial() {
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
            for (Path file : files) {
                if (file.toString().endsWith(DurableFiles.PARTIAL)) {
                    Files.deleteIfExists(file);
                }
            }
        } catch (IOException | DirectoryIteratorException e) {
            // Such a file only takes room.
        }
    }

    public Path fileOf(long sequence) {
        return folder.resolve(String.format(Locale.ROOT, "%018d.snapshot", sequence));
    }

    private static byte[] encode(Snapshot snapshot) {
        final ByteBuffer out = ByteBuffer.allocate(HEADER_LENGTH + snapshot.state().length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(MAGIC)
                .putInt(0)
                .putInt(VERSION)
                .putLong(snapshot.sequence())
                .putLong(snapshot.mark().hash())
                .putLong(snapshot.time())
                .putLong(snapshot.lastOrder())
                .put(snapshot.state());
        return out.putInt(CHECKSUM_OFFSET, checksum(out.array())).array();
    }

    private static Snapshot decode(long sequence, byte[] file) throws IOException {
        final ByteBuffer in = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
        if (file.length < HEADER_LENGTH || in.getInt() != MAGIC || in.getInt() != checksum(file)) {
            throw new IOException("it is damaged");
        }
        final int version = in.getInt();
        if (version != VERSION) {
            throw new IOException("it has format version " + version + ", and this release reads " + VERSION);
        }
        final JournalMark mark = new JournalMark(in.getLong(), in.getLong());
        if (mark.sequence() != sequence) {
            throw new IOException("it was taken at record " + mark.sequence() + ", which is not its name");
        }
        final Snapshot snapshot = new Snapshot(mark, in.getLong(), in.getLong(), new byte[in.remaining()]);
        in.get(snapshot.state());
        return snapshot;
    }

    private static int checksum(byte[] file) {
        final CRC32C crc = new CRC32C();
        crc.update(file, VERSION_OFFSET, file.length - VERSION_OFFSET);
        return (int) crc.getValue();
    }
}
