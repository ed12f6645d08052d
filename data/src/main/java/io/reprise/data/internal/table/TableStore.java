package io.reprise.data.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.reprise.api.Json;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.TextFiles;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.event.StreamInfo.Content;
import io.reprise.core.spi.time.Times;
import io.reprise.data.internal.DataSummary;
import io.reprise.data.internal.SourceView;
import io.reprise.data.internal.SymbolNames;
import java.io.IOException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A folder of tables: {@code NAME.table} is a header, and {@code NAME.GENERATION.records} its records. Readers take no
 * lock, since a header is replaced whole and the records that it covers never change. One process imports at a time.
 */
public final class TableStore {
    private static final String HEADER_SUFFIX = ".table";
    private static final String LOCK = "import.lock";
    private static final int MAX_FILE_NAME = 220;

    /** Closing any channel to the lock file frees the whole process's lock, so its threads must take turns here. */
    private static final Object IMPORTS = new Object();

    private final Path folder;

    public TableStore(Path folder) {
        this.folder = folder;
    }

    /** In order of name. */
    public List<String> tables() {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> String.valueOf(file.getFileName()))
                    .filter(name -> name.matches("([\\w.-]|%[0-9A-F]{2})++(?<=\\.table)") && !name.startsWith("."))
                    .map(name -> URLDecoder.decode(name.substring(0, name.length() - HEADER_SUFFIX.length()), UTF_8))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw failure("read", e);
        }
    }

    public boolean has(String table) {
        return !table.isEmpty() && encode(table).length() <= MAX_FILE_NAME && Files.isRegularFile(headerFile(table));
    }

    public Json describe(String table) {
        final TableHeader header = header(table, "read");
        return DataSummary.describe(header.stream(), header.records(), header.first(), header.last());
    }

    /** In nanoseconds; 0 if there is no such table, or it has no bars. */
    public long barLength(String table) {
        final StreamInfo stream = has(table) ? header(table, "read").stream() : null;
        return stream != null && stream.has(Content.BARS) ? stream.interval() : 0;
    }

    public Source open(String table) {
        try {
            final TableHeader seen = header(table, "read");
            // An import may have just replaced the generation that the header named.
            final TableHeader header =
                    Files.exists(recordsFile(table, seen.generation())) ? seen : header(table, "read");
            return new TableSource(header, recordsFile(table, header.generation()));
        } catch (IOException e) {
            throw failure("read", e);
        }
    }

    /** Adds to each stream's table what it lacks, and returns how many records that was, by table. */
    public Map<String, Long> add(Source source) {
        synchronized (IMPORTS) {
            try (FileChannel lock = FileChannel.open(
                    Files.createDirectories(folder.toAbsolutePath()).resolve(LOCK),
                    StandardOpenOption.CREATE,
                    StandardOpenOption.WRITE)) {
                if (lock.tryLock() == null) {
                    throw new BadInputException("another process is importing into " + folder + "; wait for it to end");
                }
                final Map<String, Long> added = new LinkedHashMap<>();
                for (Source stream : SourceView.streamsOf(source)) {
                    added.put(stream.streams().get(0).symbol(), addStream(stream));
                }
                return added;
            } catch (IOException e) {
                throw failure("write to", e);
            }
        }
    }

    private long addStream(Source data) throws IOException {
        final StreamInfo given = data.streams().get(0);
        final String name = given.symbol();
        if (encode(name).length() > MAX_FILE_NAME) {
            throw new BadInputException(name + " is too long for a table's name; import it as NAME=FILE");
        }
        if (!has(name)) {
            try (Cursor records = data.open(Times.EARLIEST)) {
                return commit(TableHeader.empty(given, 0), combined(given, given), records.next(), records)
                        .records();
            }
        }
        final TableHeader header = header(name, "write to");
        final TableHeader after = extend(header, new TableSource(header, recordsFile(name, header.generation())), data);
        Files.deleteIfExists(recordsFile(name, after.generation() - 1));
        return after.records() - header.records();
    }

    /** Appends if all that is new comes after the table's end; otherwise writes the next generation. */
    private TableHeader extend(TableHeader header, TableSource table, Source data) throws IOException {
        final StreamInfo stream = combined(header.stream(), data.streams().get(0));
        try (Cursor old = table.open(startOf(data));
                Cursor fresh = data.open(Times.EARLIEST)) {
            final ImportCursor merged = new ImportCursor(old, fresh, problem -> conflict(stream, problem));
            Event event;
            do {
                event = merged.next();
            } while (!merged.isPastData() && !merged.isNew());
            if (merged.isPastData()) {
                return header;
            }
            if (merged.isPastTable()) {
                return commit(header, stream, event, merged);
            }
        }
        try (Cursor old = table.open(Times.EARLIEST);
                Cursor fresh = data.open(Times.EARLIEST)) {
            final ImportCursor merged = new ImportCursor(old, fresh, problem -> conflict(stream, problem));
            return commit(TableHeader.empty(stream, header.generation() + 1), stream, merged.next(), merged);
        }
    }

    private TableHeader commit(TableHeader before, StreamInfo stream, @Nullable Event first, Cursor rest)
            throws IOException {
        final Path records = recordsFile(stream.symbol(), before.generation());
        final TableHeader header;
        try (TableWriter writer = new TableWriter(before, records)) {
            for (Event event = first; event != null; event = rest.next()) {
                writer.add(event);
            }
            header = writer.finish(stream);
        } catch (IOException | RuntimeException e) {
            if (before.length() == 0) {
                Files.deleteIfExists(records);
            }
            throw e;
        }
        final Path draft = folder.resolve(encode(stream.symbol()) + ".draft");
        Files.write(draft, header.encode().array());
        try (FileChannel written = FileChannel.open(draft, StandardOpenOption.WRITE)) {
            written.force(true);
        }
        Files.move(draft, headerFile(stream.symbol()), StandardCopyOption.ATOMIC_MOVE);
        forceFolder();
        return header;
    }

    /** Makes the rename durable, so that a power cut cannot keep the old header yet lose the old records. */
    private void forceFolder() throws IOException {
        if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            try (FileChannel directory = FileChannel.open(folder)) {
                directory.force(true);
            }
        }
    }

    private static long startOf(Source data) {
        try (Cursor records = data.open(Times.EARLIEST)) {
            final Event first = records.next();
            return first == null ? Times.NEVER : first.startTime();
        }
    }

    /** Quotes, trades and depth may share a table. Bars and series must be like those that it has. */
    private StreamInfo combined(StreamInfo stored, StreamInfo given) {
        final Set<Content> contents = EnumSet.noneOf(Content.class);
        contents.addAll(stored.contents());
        contents.addAll(given.contents());
        final boolean ticks = !contents.contains(Content.BARS) && !contents.contains(Content.ROWS);
        if (!ticks && !stored.contents().equals(given.contents())) {
            throw conflict(
                    stored,
                    "it holds " + DataSummary.kindOf(List.of(stored)) + ", not " + DataSummary.kindOf(List.of(given)));
        }
        if (!stored.columns().equals(given.columns())) {
            throw conflict(stored, "its columns are " + SymbolNames.list(stored.columns()));
        }
        if (stored.has(Content.BARS) && stored.interval() != given.interval()) {
            throw intervalConflict(stored, given.interval());
        }
        return new StreamInfo(
                stored.symbol(),
                stored.tradable(),
                contents,
                stored.interval(),
                stored.zone(),
                stored.columns(),
                "table " + stored.symbol());
    }

    private BadInputException intervalConflict(StreamInfo table, long given) {
        if (given == 0) {
            return new BadInputException("the table " + table.symbol() + " is left as it was: one bar does not show"
                    + " its length; import it with the bar before it");
        }
        if (table.interval() == 0) {
            return conflict(table, "it was begun with one bar, which did not show its length");
        }
        final String lengths = DataSummary.intervalOf(table.interval()) + " long, not " + DataSummary.intervalOf(given);
        final String hint = " (a lone bar at midnight is read as a day's, so import it with its neighbours)";
        return conflict(
                table, "its bars are " + lengths + (given == Times.DAY && table.interval() < given ? hint : ""));
    }

    private BadInputException conflict(StreamInfo table, String problem) {
        return new BadInputException("the table " + table.symbol() + " is left as it was: " + problem
                + "; import under another name, as NAME=FILE, or delete " + headerFile(table.symbol())
                + " to start afresh");
    }

    /** @param verb what the caller is doing to the database, for the message if it fails */
    private TableHeader header(String table, String verb) {
        final TableHeader header;
        try {
            header = TableHeader.read(headerFile(table));
        } catch (IOException e) {
            throw failure(verb, e);
        }
        if (!header.stream().symbol().equals(table)) {
            throw new BadInputException(
                    headerFile(table) + " holds the table " + header.stream().symbol() + ", not " + table
                            + "; a table cannot be renamed, and two names must differ in more than case");
        }
        return header;
    }

    private Path headerFile(String table) {
        return folder.resolve(encode(table) + HEADER_SUFFIX);
    }

    private Path recordsFile(String table, long generation) {
        return folder.resolve(encode(table) + "." + generation + ".records");
    }

    /** A name that is safe on any file system, and cannot lead out of the folder. */
    private static String encode(String table) {
        return URLEncoder.encode(table, UTF_8)
                .replace("+", "%20")
                .replace("*", "%2A")
                .replaceFirst("^\\.", "%2E");
    }

    private BadInputException failure(String verb, IOException e) {
        return new BadInputException("cannot " + verb + " the database " + folder + ": " + TextFiles.describe(e), e);
    }
}
