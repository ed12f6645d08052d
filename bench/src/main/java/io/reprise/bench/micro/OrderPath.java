package io.reprise.bench.micro;

import static java.util.Objects.requireNonNull;

import io.reprise.api.OrderStatus;
import io.reprise.api.Quote;
import io.reprise.api.Strategy;
import io.reprise.bench.SyntheticQuotes;
import io.reprise.codecs.OrderClosedEncoder;
import io.reprise.codecs.OutcomeCode;
import io.reprise.core.spi.engine.Sequencer;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.time.Times;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** An order's life in the engine, with no journal: a quote, the handler, risk, encoding, the digest, and its cancellation. */
@State(Scope.Thread)
public class OrderPath {
    private final Cursor quotes = new SyntheticQuotes(Long.MAX_VALUE).open(Times.EARLIEST);
    private final EventWriter writer = new EventWriter();
    private final OrderClosedEncoder closed = new OrderClosedEncoder();
    private final byte[] noText = {};
    private final Sequencer sequencer = Sequencers.start(new Bidder());
    private long orders;

    /** Bids on every quote. */
    public static final class Bidder extends Strategy {
        @Override
        protected void onQuote(Quote quote) {
            quote.instrument().toBuy(1).limit(quote.bid()).send();
        }
    }

    @Benchmark
    public void quoteToCancelledOrder() {
        final Event quote = requireNonNull(quotes.next());
        sequencer.input(quote, quote.time());
        writer.begin(closed).order(++orders).outcome(OutcomeCode.CANCELLED).putText(noText, 0, 0);
        sequencer.input(writer.finish(closed, 0), 0);
    }

    @TearDown
    public void requireEveryOrderSent() {
        final OrderState last = sequencer.processor().view().ledger().orders().find(orders);
        if (last == null || last.status() != OrderStatus.CANCELLED) {
            throw new IllegalStateException("order " + orders + " was not sent and cancelled");
        }
    }
}
