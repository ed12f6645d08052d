package io.reprise.data.internal;

import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.DividendDecoder;
import io.reprise.codecs.RowDecoder;
import io.reprise.codecs.SplitDecoder;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventQueue;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.event.StreamInfo.Content;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The order of a run's records at one instant: bars and rows, splits, dividends, ticks. So a bar that ends as an ex-date
 * begins is of the old shares, and a tick is of the new; and no tick comes between two bars and their fills.
 */
public final class InstantOrder {
    private InstantOrder() {}

    /** From 0, for a bar or a row, to 3. */
    public static int rank(Event event) {
        return switch (event.type()) {
            case BarDecoder.TEMPLATE_ID, RowDecoder.TEMPLATE_ID -> 0;
            case SplitDecoder.TEMPLATE_ID -> 1;
            case DividendDecoder.TEMPLATE_ID -> 2;
            default -> 3;
        };
    }

    /** A source with each instant's bars and rows first. It is returned as it is if it can have no other order. */
    public static Source barsFirst(Source source) {
        final List<StreamInfo> streams = source.streams();
        final boolean mixed = streams.stream().anyMatch(stream -> stream.has(Content.BARS) || stream.has(Content.ROWS))
                && (streams.size() > 1 || streams.get(0).contents().size() > 1);
        return mixed ? new BarsFirst(source) : source;
    }

    record BarsFirst(Source original) implements Source {
        @Override
        public List<StreamInfo> streams() {
            return original.streams();
        }

        @Override
        public Cursor open(long from) {
            return new BarsFirstCursor(original.open(from));
        }
    }

    /** Holds all but bars and rows back until their instant is over. */
    private static final class BarsFirstCursor extends FilterCursor {
        private final EventQueue held = new EventQueue(256);

        /** While the held records are being given out: the record that follows them. */
        private @Nullable Event following;

        private boolean releasing;

        BarsFirstCursor(Cursor in) {
            super(in);
        }

        @Override
        public @Nullable Event next() {
            if (releasing && !held.isEmpty()) {
                return held.remove();
            }
            Event record = releasing ? following : in.next();
            releasing = false;
            while (held.isEmpty() || (record != null && record.time() == held.firstTime())) {
                if (record == null || rank(record) == 0) {
                    return record;
                }
                held.add(record);
                record = in.next();
            }
            following = record;
            releasing = true;
            return held.remove();
        }
    }
}
