package io.reprise.data.internal;

import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.BarEncoder;
import io.reprise.core.spi.config.ContractSpec;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import io.reprise.core.spi.time.TradingDays;
import io.reprise.core.spi.time.ZoneClock;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Moves one stream's daily and longer bars from whole days to the open and close of the instrument's session. */
public final class SessionBars extends FilterCursor {
    private static final long NOON = Times.DAY / 2;

    private final BarEncoder write = new BarEncoder();
    private final ZoneClock dates;
    private final TradingDays days;

    private SessionBars(Cursor in, StreamInfo stream, ContractSpec contract) {
        super(in);
        dates = ZoneClock.of(stream.zone());
        days = contract.days(stream);
    }

    public static boolean applies(StreamInfo stream, ContractSpec contract) {
        return contract.session() != null && stream.isDaily() && stream.has(StreamInfo.Content.BARS);
    }

    /** @param source of one stream; it is returned as it is unless it has daily bars and a session */
    public static Source of(Source source, ContractSpec contract) {
        final StreamInfo stream = source.streams().get(0);
        if (!applies(stream, contract)) {
            return source;
        }
        if (stream.contents().size() == 1) {
            return move(source, stream, contract);
        }
        // Moving the bars may take them past the stream's other records, so the two are read apart and merged again.
        final Source bars = SourceView.filter(source, stream, event -> event.type() == BarDecoder.TEMPLATE_ID);
        final Source ticks = SourceView.filter(source, stream, event -> event.type() != BarDecoder.TEMPLATE_ID);
        final List<Source> apart = List.of(move(bars, stream, contract), ticks);
        return new SourceView(source.streams(), from -> new MergeCursor(apart, new int[2][1], true, from));
    }

    private static Source move(Source source, StreamInfo stream, ContractSpec contract) {
        return new SourceView(source.streams(), from -> {
            // No two zones are far enough apart to move a bar's end by more than this.
            final long early = Math.max(from, Times.EARLIEST + 2 * Times.DAY) - 2 * Times.DAY;
            return FilterCursor.seek(new SessionBars(source.open(early), stream, contract), from);
        });
    }

    @Override
    public @Nullable Event next() {
        final Event event = in.next();
        // A whole-day bar ends at second 59. Any other, from an earlier run's journal, has been moved already.
        if (event != null
                && event.type() == BarDecoder.TEMPLATE_ID
                && Math.floorMod(event.time() + Times.SECOND, 60 * Times.SECOND) == 0) {
            final long lastDate = dates.dateOf(event.time() - NOON);
            final long firstDate = Math.min(lastDate, dates.dateOf(event.startTime() + NOON));
            final long end = days.close(lastDate);
            write.wrap(event.buffer(), event.offset() + Event.HEADER_LENGTH)
                    .start(days.open(firstDate))
                    .end(end);
            event.time(end);
        }
        return event;
    }
}
