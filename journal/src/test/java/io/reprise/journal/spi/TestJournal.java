package io.reprise.journal.spi;

import io.reprise.codecs.LogEncoder;
import io.reprise.codecs.PrepareEncoder;
import io.reprise.codecs.QuoteEncoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A live journal of small segments, whose housekeeping the test drives. Record N is a function of N and a seed. */
final class TestJournal implements AutoCloseable {
    static final long SEGMENT_BYTES = 16 << 10;
    static final long RESERVE_BYTES = 8 << 10;
    static final long FIRST_TIME = 1_700_000_000_000_000_000L;

    /** Record 2 is Prepare, and record 3 is its output. */
    static final int OPENING_RECORDS = 3;

    final List<String> warnings = new ArrayList<>();
    final JournalWriter writer;

    private final long seed;
    private long sequence;
    private long millis;

    TestJournal(Path run, long lastSequence) {
        this(run, lastSequence, 0, SegmentAppender.PLAIN);
    }

    TestJournal(Path run, long lastSequence, long seed, SegmentAppender.Factory appenders) {
        this(run, lastSequence, seed, new SegmentSettings(SEGMENT_BYTES, RESERVE_BYTES, appenders, false));
    }

    TestJournal(Path run, long lastSequence, long seed, SegmentSettings settings) {
        this.seed = seed;
        sequence = lastSequence;
        writer = JournalWriter.open(run, null, settings, lastSequence, warnings::add);
    }

    static void write(Path run, long records, long seed) {
        try (TestJournal journal = new TestJournal(run, 0, seed, SegmentAppender.PLAIN)) {
            journal.growTo(records);
        }
    }

    static long timeOf(long sequence) {
        return FIRST_TIME + sequence * 1_000_000;
    }

    static Event record(long sequence, long seed) {
        final EventWriter out = new EventWriter();
        final Random random = new Random(sequence * 31 + seed);
        if (sequence == 2) {
            return out.finish(out.begin(new PrepareEncoder()), timeOf(sequence)).sequence(sequence);
        }
        if (sequence <= OPENING_RECORDS || sequence % 7 == 0) {
            final String text = seed + "x".repeat(random.nextInt(200));
            return out.finish(
                            out.begin(new LogEncoder(), EventWriter.room(text)).text(text), timeOf(sequence))
                    .sequence(sequence);
        }
        final QuoteEncoder quote = out.begin(new QuoteEncoder());
        quote.stream(random.nextInt(3)).sourceTime(timeOf(sequence) - random.nextInt(1000));
        quote.bid().mantissa(10_000 + random.nextInt(50)).exponent((byte) -2);
        quote.ask().mantissa(10_050 + random.nextInt(50)).exponent((byte) -2);
        quote.bidSize().mantissa(random.nextInt(1000)).exponent((byte) 0);
        quote.askSize().mantissa(random.nextInt(1000)).exponent((byte) 0);
        return out.finish(quote, timeOf(sequence)).sequence(sequence);
    }

    static byte[] bytesOf(Event record) {
        return record.copy().buffer().byteArray();
    }

    /** Reads to the end, requires every record to be the one that was written, and returns the last one's number. */
    static long readOn(JournalReader reader, long seed) {
        for (Event event = reader.next(); event != null; event = reader.next()) {
            if (!Arrays.equals(bytesOf(event), bytesOf(record(event.sequence(), seed)))) {
                throw new AssertionError("record " + event.sequence() + " was misread");
            }
        }
        return reader.sequence();
    }

    static long read(Path run) {
        try (JournalReader reader = JournalReader.open(run)) {
            return readOn(reader, 0);
        }
    }

    static Path segment(Path run, long number) {
        return number == 1
                ? JournalFormat.file(run)
                : JournalFormat.directory(run).resolve(String.format(Locale.ROOT, "%08d.segment", number));
    }

    /** The content of each of the journal's files, by name. */
    static NavigableMap<String, byte[]> files(Path run) throws IOException {
        final TreeMap<String, byte[]> content = new TreeMap<>();
        try (Stream<Path> files = Files.list(JournalFormat.directory(run))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                content.put(file.getFileName().toString(), Files.readAllBytes(file));
            }
        }
        return content;
    }

    static Path restore(Path run, Map<String, byte[]> files) throws IOException {
        final Path folder = Files.createDirectories(JournalFormat.directory(run));
        for (Map.Entry<String, byte[]> file : files.entrySet()) {
            Files.write(folder.resolve(file.getKey()), file.getValue());
        }
        return run;
    }

    static long size(Path run) throws IOException {
        return files(run).values().stream().mapToLong(content -> content.length).sum();
    }

    long sequence() {
        return sequence;
    }

    /** With no housekeeping. */
    void appendTo(long last) {
        while (sequence < last) {
            writer.append(record(sequence + 1, seed));
            sequence++;
        }
    }

    /** With housekeeping often enough to keep up. */
    void growTo(long last) {
        while (sequence < last) {
            appendTo(Math.min(last, sequence + 40));
            housekeep(0);
        }
    }

    void housekeep(long laterMillis) {
        millis += laterMillis;
        while (writer.housekeep(millis)) {
            // There is more.
        }
    }

    @Override
    public void close() {
        writer.close();
    }
}
