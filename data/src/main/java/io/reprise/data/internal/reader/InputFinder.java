package io.reprise.data.internal.reader;

import static java.util.Objects.requireNonNull;

import io.reprise.core.spi.Terminal;
import io.reprise.data.internal.ReadNotes;
import io.reprise.data.internal.SymbolNames;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** Finds the data files in a file, a zip archive or a folder, and the symbols that their names suggest. */
final class InputFinder {
    private static final int MAX_FILES = 50_000;
    private static final int MAX_DEPTH = 8;
    private static final int FEW_ENTRIES = 64;
    private static final String TEXT = "csv|tsv|txt|tab|dat|asc|prn";
    private static final Pattern DATA =
            Pattern.compile("(?i)(?!readme|licen[cs]e).*\\.(" + TEXT + "|gz|zip)", Pattern.DOTALL);
    private static final Pattern EXTENSIONS =
            Pattern.compile("(?i)(?<=.)(\\.(" + TEXT + "))?\\.(gz|zip)$|(?<=.)\\.[a-z]{2,4}$");
    private static final Pattern PIECE =
            Pattern.compile("(?i)(^|[-_. ]+)((19|20)\\d\\d([-_.]?[qh][1-4]|([-_.]?[0-3]\\d){0,2})"
                    + "|(part|chunk)[-_ ]?\\d+)(?=$|[-_. ])");

    private static final Pattern MONTH = Pattern.compile("(?i:jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?"
            + "|aug(ust)?|sep(tember)?|oct(ober)?|nov(ember)?|dec(ember)?)");

    /** A word in capitals, such as {@code MAR}, may be a ticker. */
    private static final Pattern NO_SYMBOL =
            Pattern.compile("\\d{0,2}|\\d\\d?(m|min|h|d)|[qQ][1-4]|QUOTES|TRADES|TICKS|DEPTH"
                    + "|(?=.[a-z])(?i:data|prices|history|bars|ohlcv?|daily|minute|ticks|quotes|trades|depth|book|"
                    + MONTH.pattern() + ")");

    private final List<InputFile> inputs = new ArrayList<>();
    private final List<String> skipped = new ArrayList<>();

    private InputFinder() {}

    /** In order of name. */
    static List<InputFile> list(Path path, ReadNotes notes) {
        return new InputFinder().find(path, notes);
    }

    private List<InputFile> find(Path path, ReadNotes notes) {
        final InputFile whole = new InputFile(path.toString(), nameOf(path), 0, InputStream::nullInputStream);
        try {
            for (Path file : Files.isDirectory(path) ? filesIn(path) : List.of(path)) {
                if (file.equals(path) || (DATA.matcher(nameOf(file)).matches() && Files.size(file) > 0)) {
                    add(file);
                } else {
                    skipped.add(nameOf(file));
                }
                if (inputs.size() + skipped.size() > MAX_FILES) {
                    throw whole.refuse("it holds more than the limit of " + MAX_FILES + " files");
                }
            }
        } catch (IOException e) {
            throw whole.unreadable(e);
        } catch (UncheckedIOException e) {
            throw whole.unreadable(requireNonNull(e.getCause()));
        }
        if (inputs.isEmpty()) {
            throw whole.refuse("it holds no .csv, .tsv, .txt, .gz or .zip file with anything in it");
        }
        if (!skipped.isEmpty()) {
            notes.assume("skipped what is empty or not named as data: " + SymbolNames.list(skipped));
        }
        return inputs;
    }

    static String nameOf(Path path) {
        final Path name = path.toAbsolutePath().normalize().getFileName();
        return name == null ? "data" : name.toString();
    }

    /** {@code ORCL.csv.gz} is {@code ORCL}, and {@code BRK.B.csv} is {@code BRK.B}. */
    static String stem(String name) {
        return EXTENSIONS.matcher(name).replaceFirst("");
    }

    /**
     * The series that each file belongs to. Files whose names differ only in a date or a part's number are pieces of
     * one. If the names are nothing but such marks, or plain counts, the series takes the folder's name. Files
     * with such names, or with names like {@code quotes}, are told apart by the folders that they lie in.
     */
    static List<String> seriesOf(Path root, List<InputFile> inputs, String folder) {
        final List<String> names = byName(inputs, folder);
        final List<String> owners =
                inputs.stream().map(input -> ownerOf(root, input)).toList();
        final boolean several =
                owners.stream().filter(owner -> !owner.isEmpty()).distinct().count() > 1;
        return IntStream.range(0, inputs.size())
                .mapToObj(i -> several && !owners.get(i).isEmpty() ? owners.get(i) : names.get(i))
                .toList();
    }

    private static List<String> byName(List<InputFile> inputs, String folder) {
        final List<String> stems =
                inputs.stream().map(input -> stem(input.name())).toList();
        final List<String> bases = stems.stream().map(InputFinder::baseOf).toList();
        if (bases.stream().allMatch(base -> base.matches("\\d{0,2}"))) {
            return Collections.nCopies(inputs.size(), folder);
        }
        final Map<String, Long> counts =
                bases.stream().collect(Collectors.groupingBy(base -> base, Collectors.counting()));
        final Predicate<String> shared = base -> !base.isEmpty() && counts.getOrDefault(base, 0L) > 1;
        return stems.stream()
                .map(stem -> shared.test(baseOf(stem)) ? baseOf(stem) : stem)
                .toList();
    }

    private static String baseOf(String stem) {
        return PIECE.matcher(stem).replaceAll("").replaceFirst("^[-_. ]+", "");
    }

    /** If a file's own name is not a symbol, the nearest folder or archive below the root whose name is; else "". */
    private static String ownerOf(Path root, InputFile input) {
        final String[] parts = input.where().substring(root.toString().length()).split("[/\\\\]", -1);
        for (int i = parts.length - 1; i >= 0; i--) {
            // Spark and Arrow name their folders as in symbol=ORCL.
            final String base = baseOf(stem(parts[i]).replaceFirst("^[a-z_]+=", ""));
            final boolean month = i > 0
                    && parts[i - 1].matches("(19|20)\\d\\d")
                    && MONTH.matcher(base).matches();
            if (!month && !NO_SYMBOL.matcher(base).matches()) {
                return i == parts.length - 1 ? "" : base;
            }
        }
        return "";
    }

    private static List<Path> filesIn(Path folder) throws IOException {
        try (Stream<Path> all = Files.walk(folder, MAX_DEPTH, FileVisitOption.FOLLOW_LINKS)) {
            return all.filter(file -> Files.isRegularFile(file)
                            && !isHidden(folder.relativize(file).toString()))
                    .limit(MAX_FILES + 1)
                    .sorted(Comparator.comparing(Path::toString))
                    .toList();
        }
    }

    private static boolean isHidden(String relative) {
        final String path = "/" + relative.replace('\\', '/');
        return path.contains("/.") || path.contains("/__MACOSX/");
    }

    private void add(Path file) throws IOException {
        final InputFile plain =
                new InputFile(file.toString(), nameOf(file), Files.size(file), () -> new FileBytes(file));
        if (!Files.isRegularFile(file)) {
            throw plain.refuse("it is a pipe or a device, which can be read only once; save it as a file first");
        }
        try (InputStream in = plain.opener().open()) {
            if (Arrays.equals(in.readNBytes(4), new byte[] {'P', 'K', 3, 4})) {
                addArchive(file, plain);
            } else {
                inputs.add(plain);
            }
        } catch (IOException e) {
            throw plain.unreadable(e);
        }
    }

    /** A folder may have thousands of small archives, so one is open only while it is read. */
    private void addArchive(Path file, InputFile archive) throws IOException {
        final ZipFile zip = openArchive(file);
        if (zip.size() > FEW_ENTRIES) {
            // Its directory is too long to read for each entry. The JDK closes it once its inputs are gone.
            addEntries(zip, archive, entry -> () -> verified(zip, entry, false));
            return;
        }
        try (zip) {
            addEntries(zip, archive, entry -> () -> verified(openArchive(file), entry, true));
        }
    }

    private static ZipFile openArchive(Path file) throws IOException {
        // For names that the archive does not mark as UTF-8: no byte is invalid in this charset.
        return new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1);
    }

    private void addEntries(ZipFile zip, InputFile archive, Function<ZipEntry, InputFile.Opener> opener) {
        if (zip.getEntry("[Content_Types].xml") != null || zip.getEntry("mimetype") != null) {
            throw archive.refuse("it is a spreadsheet's own format; save it as CSV");
        }
        final List<? extends ZipEntry> entries;
        try {
            entries = zip.stream()
                    .filter(entry ->
                            !entry.isDirectory() && !isHidden(entry.getName().replaceFirst("^\\./", "")))
                    .limit(MAX_FILES + 1)
                    .sorted(Comparator.comparing(ZipEntry::getName))
                    .toList();
        } catch (IllegalArgumentException e) {
            throw archive.unreadable(new ZipException(e.getMessage()));
        }
        for (ZipEntry entry : entries) {
            final String path = entry.getName();
            final String name = Terminal.line(path.substring(path.lastIndexOf('/') + 1));
            // HistData puts a report named X.txt beside X.csv.
            final boolean report = name.endsWith(".txt") && zip.getEntry(stem(path) + ".csv") != null;
            if (entries.size() == 1 || (DATA.matcher(name).matches() && entry.getSize() > 0 && !report)) {
                inputs.add(new InputFile(
                        archive.where() + "/" + Terminal.line(path), name, entry.getSize(), opener.apply(entry)));
            } else {
                skipped.add(name);
            }
        }
    }

    /** {@link ZipFile} itself never looks at an entry's checksum. */
    private static InputStream verified(ZipFile zip, ZipEntry entry, boolean closesArchive) throws IOException {
        final InputStream bytes = zip.getInputStream(entry);
        if (bytes == null) {
            zip.close();
            throw new IOException("it was replaced while it was being read");
        }
        return new CheckedInputStream(bytes, new CRC32()) {
            @Override
            public void close() throws IOException {
                (closesArchive ? zip : bytes).close();
            }

            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                final int count = super.read(into, offset, length);
                if (count < 0 && getChecksum().getValue() != entry.getCrc()) {
                    throw new ZipException("wrong checksum");
                }
                return count;
            }
        };
    }
}
