package io.reprise.report.internal;

import io.reprise.codecs.ExecutionCorrectedDecoder;
import io.reprise.codecs.ExecutionCorrectedEncoder;
import io.reprise.codecs.ExecutionDecoder;
import io.reprise.codecs.ExecutionEncoder;
import io.reprise.codecs.ModeCode;
import io.reprise.core.RepriseException;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.ledger.BookedFill;
import io.reprise.core.spi.ledger.Ledger;
import io.reprise.core.spi.ledger.LedgerListener;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.report.internal.measure.JournalPass;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A live run's records as they would have been, had the venue been right the first time: a corrected fill has its final
 * terms, and a busted one is gone. So a correction makes no trade of its own. An extra pass finds the corrections.
 */
public final class Restatements implements Cursor {
    private final ExecutionDecoder execution = new ExecutionDecoder();
    private final Map<FillId, BookedFill> corrected = new HashMap<>();
    private final Cursor records;
    private final Precision precision;

    private record FillId(long order, long execution) {}

    private Restatements(Cursor records, Precision precision) {
        this.records = records;
        this.precision = precision;
    }

    /**
     * Opens a run's records, restated if the run is live.
     *
     * @param journal opens the records from the first, and is called twice
     */
    public static Cursor open(Supplier<? extends Cursor> journal) {
        try (Cursor ahead = journal.get()) {
            final Event first = ahead.next();
            final RunHeader header = first == null ? null : JournalPass.readHeader(first);
            if (header == null || header.mode() != ModeCode.LIVE) {
                return journal.get();
            }
            final Restatements restated =
                    new Restatements(journal.get(), header.config().precision());
            try {
                restated.findCorrections(ahead, header);
            } catch (RepriseException | ArithmeticException e) {
                // The report's own pass meets the same record, and says what is wrong with it.
            }
            return restated;
        }
    }

    /** A record that must not be booked keeps its sequence number, and is changed to name no order. */
    @Override
    public @Nullable Event next() {
        final Event event = records.next();
        if (event == null) {
            return null;
        }
        if (event.type() == ExecutionCorrectedDecoder.TEMPLATE_ID) {
            final Event copy = event.copy();
            new ExecutionCorrectedEncoder()
                    .wrap(copy.buffer(), Event.HEADER_LENGTH)
                    .order(0);
            return copy;
        }
        final BookedFill terms = event.type() == ExecutionDecoder.TEMPLATE_ID && !corrected.isEmpty()
                ? corrected.get(new FillId(event.as(execution).order(), execution.execution()))
                : null;
        if (terms == null) {
            return event;
        }
        final Event copy = event.copy();
        final ExecutionEncoder out = new ExecutionEncoder().wrap(copy.buffer(), Event.HEADER_LENGTH);
        out.order(terms.quantity() == 0 ? 0 : execution.order());
        precision.quantity().put(out.quantity(), terms.quantity());
        precision.price().put(out.price(), terms.price());
        precision.money().put(out.fee(), terms.fee());
        return copy;
    }

    @Override
    public void close() {
        records.close();
    }

    private void findCorrections(Cursor ahead, RunHeader header) {
        final Ledger ledger = new Ledger(header.config(), new LedgerListener() {
            @Override
            public void onCorrection(OrderState order, BookedFill was, BookedFill is) {
                corrected.put(new FillId(order.id(), is.execution()), is);
            }
        });
        for (Event event = ahead.next(); event != null; event = ahead.next()) {
            if (!event.isMarketData()) {
                ledger.apply(event);
            }
        }
    }
}
