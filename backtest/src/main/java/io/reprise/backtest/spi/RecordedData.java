package io.reprise.backtest.spi;

import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.BarEncoder;
import io.reprise.codecs.StreamDefinedDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.JournalMark;
import io.reprise.core.spi.event.RecordFlags;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import io.reprise.data.MarketData;
import io.reprise.data.ReadOptions;
import io.reprise.data.spi.Dataset;
import io.reprise.data.spi.Sources;
import io.reprise.data.spi.StreamSpans;
import io.reprise.journal.spi.JournalReader;
import io.reprise.journal.spi.KnownInputs;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import org.agrona.collections.LongArrayList;
import org.jspecify.annotations.Nullable;

/**
 * The market data in a run's journal, by the source's own times. A live run journals records as they arrive, so each
 * stream's records keep that order, and those of different streams are sorted.
 */
public final class RecordedData implements StreamSpans.Known {
    private final List<StreamInfo> streams = new ArrayList<>();
    private final StreamSpans spans = new StreamSpans();
    private final Path run;

    /** The end of what had been pruned when the journal was first read, if anything had. */
    private final @Nullable JournalMark pruned;

    /** The journal's last sequence number when it was first read, since its run may still be adding to it. */
    private long last = Long.MAX_VALUE;

    /** The most by which a record is older than one before it. */
    private long lateness;

    private RecordedData(Path run, Consumer<String> notes) {
        this.run = run;
        try (JournalReader journal = JournalReader.open(run)) {
            pruned = journal.prunedThrough();
        }
        try (JournalCursor arrivals = new JournalCursor(streams)) {
            long earliest = Times.NEVER;
            long latest = Times.EARLIEST;
            for (Event event = arrivals.next(); event != null; event = arrivals.next()) {
                latest = Math.max(latest, event.time());
                earliest = Math.min(earliest, event.time());
                lateness = Math.max(lateness, latest - event.time());
                spans.add(event);
            }
            last = arrivals.journal.sequence();
            if (latest == Times.EARLIEST) {
                throw new BadInputException("the run in " + run + " has no market data; give --data another");
            }
            if (pruned != null) {
                notes.accept("the journal has been pruned through record " + pruned.sequence()
                        + ", so its data begins at " + Times.format(earliest));
            }
            if (!arrivals.journal.isFinished()) {
                notes.accept("the journal has no end record, as its run is still going or was killed; its data"
                        + " goes as far as " + Times.format(latest));
            }
            if (arrivals.outOfOrder > 0) {
                notes.accept(arrivals.outOfOrder + " records were older than their stream's latest; such ticks"
                        + " take its time, and such bars are left out");
            }
        }
    }

    /** The data of a run if this is a run's folder, and else of the file or folder. */
    public static MarketData orFile(Path path, ReadOptions options) {
        return JournalReader.isRun(path) ? of(path) : MarketData.file(path, options);
    }

    public static MarketData of(Path run) {
        return Dataset.lazily(run, notes -> new RecordedData(run, notes));
    }

    @Override
    public List<StreamInfo> streams() {
        return Collections.unmodifiableList(streams);
    }

    @Override
    public StreamSpans spans() {
        return spans;
    }

    @Override
    public Cursor open(long from) {
        final Cursor arrivals = new JournalCursor(new ArrayList<>());
        return Sources.seek(lateness == 0 ? arrivals : new SortingCursor(arrivals, lateness), from);
    }

    /** The market data as it was journaled, with times that never go back among one stream's bars, or its ticks. */
    private final class JournalCursor implements Cursor {
        private final JournalReader journal = JournalReader.open(run);
        private final BarEncoder anyData = new BarEncoder();
        private final LongArrayList barTimes = new LongArrayList();
        private final LongArrayList tickTimes = new LongArrayList();
        private final List<StreamInfo> defined;
        private long outOfOrder;

        JournalCursor(List<StreamInfo> defined) {
            this.defined = defined;
        }

        @Override
        public @Nullable Event next() {
            while (journal.sequence() < last) {
                if (pruned != null && journal.sequence() < pruned.sequence() && journal.isAtGap()) {
                    // If more has been pruned since, this fails, and the next read says so.
                    journal.skipTo(pruned);
                }
                final Event event = journal.sequence() == 0 ? journal.first() : journal.next();
                if (event == null || (KnownInputs.require(event).isMarketData() && restamp(event))) {
                    return event;
                }
                if (event.type() == StreamDefinedDecoder.TEMPLATE_ID) {
                    defined.add(StreamInfo.decode(event));
                    barTimes.addLong(Times.EARLIEST);
                    tickTimes.addLong(Times.EARLIEST);
                }
            }
            return null;
        }

        @Override
        public double progress() {
            return (double) journal.sequence() / last;
        }

        @Override
        public void close() {
            journal.close();
        }

        /** False for a bar that does not follow the one before. */
        private boolean restamp(Event event) {
            final boolean isBar = event.type() == BarDecoder.TEMPLATE_ID;
            final LongArrayList times = isBar ? barTimes : tickTimes;
            final long latest = times.getLong(event.stream());
            if (event.sourceTime() < latest) {
                outOfOrder++;
                if (isBar) {
                    return false;
                }
                anyData.wrap(event.buffer(), event.offset() + Event.HEADER_LENGTH)
                        .end(latest);
            }
            times.setLong(event.stream(), event.sourceTime());
            event.time(event.sourceTime()).flags(RecordFlags.NONE);
            return true;
        }
    }

    /** Holds each record back until none that is older can still come. */
    private static final class SortingCursor implements Cursor {
        private final Cursor in;
        private final PriorityQueue<Event> held =
                new PriorityQueue<>(Comparator.<Event>comparingLong(Event::time).thenComparingLong(Event::sequence));
        private final long lateness;
        private long latest = Times.EARLIEST;

        SortingCursor(Cursor in, long lateness) {
            this.in = in;
            this.lateness = lateness;
        }

        @Override
        public @Nullable Event next() {
            while (latest != Times.NEVER
                    && (held.isEmpty() || Times.plus(held.element().time(), lateness) > latest)) {
                final Event event = in.next();
                latest = event == null ? Times.NEVER : Math.max(latest, event.time());
                if (event != null) {
                    held.add(event.copy());
                }
            }
            return held.poll();
        }

        @Override
        public double progress() {
            return in.progress();
        }

        @Override
        public void close() {
            in.close();
        }
    }
}
