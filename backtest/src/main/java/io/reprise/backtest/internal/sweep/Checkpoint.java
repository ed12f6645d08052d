package io.reprise.backtest.internal.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.reprise.api.Json;
import io.reprise.api.JsonException;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.TextFiles;
import io.reprise.core.spi.event.Event;
import java.io.ByteArrayOutputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The rows that are done, in order, and what sweep they belong to. Each row is a line with a CRC32C of its number and
 * its text, written as soon as those before it are; so a kill or a power cut can only lose rows, which are run again.
 */
final class Checkpoint implements AutoCloseable {
    /** Of the identity and of the rows. Those of version 1 lack their kinds of warning, and are run again. */
    private static final int VERSION = 2;

    private static final int MAX_IDENTITY_BYTES = 1 << 16;
    private static final int CRC_LENGTH = 8;
    /** The keys of an identity that say which engine made the rows, and not which sweep they belong to. */
    static final String PRODUCT_VERSION = "version of Reprise";

    static final String RULES_VERSION = "version of the rules";
    static final String METRICS = "metrics";

    /** A key that earlier identities lack. Rows that were stored without it are run again. */
    static final String INSTRUMENT_KEYS = "instruments' keys";

    private static final String FOLDER = "checkpoint";
    private static final List<String> OWN_FILES = List.of("lock", "rows", "sweep.json", "sweep.json.new");

    /** Closing any descriptor of a file drops a POSIX lock, so this process must never open one twice. */
    private static final Set<Path> HELD_HERE = ConcurrentHashMap.newKeySet();

    private final Path folder;
    private final Path home;
    private final FileChannel lock;
    private @Nullable RandomAccessFile rows;
    private long count;
    private boolean outdated;

    private Checkpoint(Path folder, Path home, FileChannel lock) {
        this.folder = folder;
        this.home = home;
        this.lock = lock;
    }

    /** Refuses a folder that has anything but a sweep, and changes nothing. */
    static void check(Path folder) throws IOException {
        final Path home = folder.resolve(FOLDER);
        final boolean usable = !Files.exists(folder)
                || Files.exists(home.resolve("sweep.json"))
                || (holdsOnly(folder, List.of(FOLDER)) && (!Files.exists(home) || holdsOnly(home, OWN_FILES)));
        if (!usable) {
            throw new BadInputException(folder + " is neither empty nor a sweep's folder; name another with --out");
        }
    }

    /** @param identity a hash of each thing that the rows depend on, keyed by its name in the error message */
    static Checkpoint open(Path folder, Json identity, boolean replace) throws IOException {
        check(folder);
        final Path home = Files.createDirectories(folder.resolve(FOLDER)).toRealPath();
        if (!HELD_HERE.add(home)) {
            throw held(folder);
        }
        Checkpoint checkpoint = null;
        try {
            checkpoint = new Checkpoint(
                    folder,
                    home,
                    FileChannel.open(home.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE));
            checkpoint.resume(identity, replace);
            return checkpoint;
        } catch (IOException | RuntimeException e) {
            if (checkpoint != null) {
                checkpoint.close();
            } else {
                HELD_HERE.remove(home);
            }
            throw e;
        }
    }

    long count() {
        return count;
    }

    /** Whether it held this sweep's rows from another version of Reprise, which were dropped so as not to mix results. */
    boolean wasOutdated() {
        return outdated;
    }

    void append(String row) {
        final byte[] text = row.getBytes(UTF_8);
        try {
            requireNonNull(rows)
                    .write(ByteBuffer.allocate(CRC_LENGTH + text.length + 2)
                            .put(crc(count, text).getBytes(UTF_8))
                            .put((byte) ' ')
                            .put(text)
                            .put((byte) '\n')
                            .array());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        count++;
    }

    /** Drops the rows, so that any other sweep may take the folder. */
    void clear() throws IOException {
        requireNonNull(rows).setLength(0);
        count = 0;
    }

    RowReader read() throws IOException {
        return new RowReader();
    }

    @Override
    public void close() throws IOException {
        try (lock) {
            if (rows != null) {
                rows.close();
            }
        } finally {
            HELD_HERE.remove(home);
        }
    }

    private void resume(Json identity, boolean replace) throws IOException {
        if (lock.tryLock() == null) {
            throw held(folder);
        }
        rows = new RandomAccessFile(home.resolve("rows").toFile(), "rw");
        final boolean fresh = replace || rows.length() == 0 || !Files.exists(home.resolve("sweep.json"));
        outdated = !fresh && isOutdated(identity);
        if (fresh || outdated) {
            rows.setLength(0);
            rows.getFD().sync();
            for (String output : SweepReport.FILES) {
                Files.deleteIfExists(folder.resolve(output));
            }
            final Json stored = Json.of(Map.of("version", VERSION, "sweep", identity));
            Files.move(
                    Files.writeString(home.resolve("sweep.json.new"), stored.toPrettyString() + "\n"),
                    home.resolve("sweep.json"),
                    StandardCopyOption.ATOMIC_MOVE);
            return;
        }
        try (RowReader intact = read()) {
            while (intact.line() != null) {
                count++;
            }
            rows.setLength(intact.length);
            rows.seek(intact.length);
        }
    }

    /** @throws BadInputException if the stored rows are those of another sweep */
    private boolean isOutdated(Json identity) {
        final String remedy = "; name another folder with --out, or discard that sweep with --replace";
        try {
            final Json stored = Json.parse(TextFiles.read(home.resolve("sweep.json"), MAX_IDENTITY_BYTES));
            final int version = stored.get("version").asInt();
            if (version < 1 || version > VERSION) {
                throw new BadInputException(folder + " has a sweep in format version " + version
                        + ", and this Reprise reads up to version " + VERSION + remedy);
            }
            final List<String> differences = new ArrayList<>(identity.keys());
            differences.removeIf(
                    key -> identity.get(key).equals(stored.get("sweep").get(key)));
            final boolean lacksKeys = !stored.get("sweep").has(INSTRUMENT_KEYS) && differences.remove(INSTRUMENT_KEYS);
            final boolean otherEngine = differences.removeAll(List.of(PRODUCT_VERSION, RULES_VERSION, METRICS));
            if (!differences.isEmpty()) {
                throw new BadInputException(
                        folder + " has a sweep that differs in its " + String.join(", ", differences) + remedy);
            }
            return otherEngine || lacksKeys || version < VERSION;
        } catch (JsonException e) {
            throw new BadInputException(home.resolve("sweep.json") + " is damaged" + remedy, e);
        }
    }

    private static boolean holdsOnly(Path folder, List<String> names) throws IOException {
        if (!Files.isDirectory(folder)) {
            return false;
        }
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.allMatch(entry -> names.contains(String.valueOf(entry.getFileName())));
        }
    }

    private static BadInputException held(Path folder) {
        return new BadInputException(folder + " is held by a running process; stop that first, or use another folder");
    }

    private static String crc(long number, byte[] text) {
        final CRC32C crc = new CRC32C();
        crc.update(ByteBuffer.allocate(Long.BYTES).putLong(number).array());
        crc.update(text);
        return HexFormat.of().toHexDigits((int) crc.getValue());
    }

    /** Reads the rows from the first. */
    final class RowReader implements AutoCloseable {
        private final InputStream in = new FileInputStream(home.resolve("rows").toFile());
        private final ByteArrayOutputStream pending = new ByteArrayOutputStream();
        private final byte[] block = new byte[1 << 16];
        private int position;
        private int limit;
        private long number;
        private long length;

        private RowReader() throws IOException {}

        ResultRow next() throws IOException {
            final String line = line();
            if (line == null) {
                throw new IOException("its checkpoint was changed meanwhile; run the sweep again");
            }
            return ResultRow.decode(line);
        }

        @Override
        public void close() throws IOException {
            in.close();
        }

        /** Null at the end, or at a line that is torn or fails its checksum. */
        private @Nullable String line() throws IOException {
            if (!fillLine() || pending.size() <= CRC_LENGTH) {
                return null;
            }
            final byte[] bytes = pending.toByteArray();
            final byte[] text = Arrays.copyOfRange(bytes, CRC_LENGTH + 1, bytes.length);
            if (!(crc(number++, text) + " ").equals(new String(bytes, 0, CRC_LENGTH + 1, UTF_8))) {
                return null;
            }
            length += bytes.length + 1;
            return new String(text, UTF_8);
        }

        private boolean fillLine() throws IOException {
            pending.reset();
            while (limit >= 0 && pending.size() < Event.MAX_LENGTH) {
                final int start = position;
                while (position < limit && block[position] != '\n') {
                    position++;
                }
                pending.write(block, start, position - start);
                if (position++ < limit) {
                    return true;
                }
                position = 0;
                limit = in.read(block);
            }
            return false;
        }
    }
}
