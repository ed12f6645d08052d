package io.reprise.bench.micro;

import static java.util.Objects.requireNonNull;

import io.reprise.bench.SyntheticQuotes;
import io.reprise.bench.TempFolder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.time.Times;
import io.reprise.journal.spi.JournalReader;
import io.reprise.journal.spi.JournalWriter;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** A quote, into and out of a real journal, with its checksum. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init")
public class Journaling {
    private static final int RECORDS_TO_READ = 1_000_000;

    private final Event quote =
            requireNonNull(new SyntheticQuotes(1).open(Times.EARLIEST).next());

    /** A live run has a document for each record, and a backtest gathers them. */
    @Param({"false", "true"})
    public boolean batched;

    private TempFolder temp;
    private JournalWriter writer;
    private long sequence;

    @Setup(Level.Iteration)
    public void open() {
        final int batchBytes = batched ? JournalWriter.BATCHED : JournalWriter.EACH_RECORD;
        temp = new TempFolder();
        try (JournalWriter full = JournalWriter.create(temp.resolve("full"), batchBytes)) {
            for (int i = 1; i <= RECORDS_TO_READ; i++) {
                full.append(quote.sequence(i));
            }
        }
        writer = JournalWriter.create(temp.resolve("growing"), batchBytes);
        sequence = 0;
    }

    @TearDown(Level.Iteration)
    public void close() {
        writer.close();
        temp.close();
    }

    @Benchmark
    public void append() {
        writer.append(quote.sequence(++sequence));
    }

    @Benchmark
    @OperationsPerInvocation(RECORDS_TO_READ)
    public long read() {
        long times = 0;
        try (JournalReader reader = JournalReader.open(temp.resolve("full"))) {
            for (int i = 0; i < RECORDS_TO_READ; i++) {
                times += requireNonNull(reader.next()).time();
            }
        }
        return times;
    }
}
