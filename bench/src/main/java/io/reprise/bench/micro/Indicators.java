package io.reprise.bench.micro;

import static java.util.Objects.requireNonNull;

import io.reprise.api.Condition;
import io.reprise.api.Quote;
import io.reprise.api.Series;
import io.reprise.api.Strategy;
import io.reprise.bench.SyntheticQuotes;
import io.reprise.core.spi.engine.Sequencer;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.time.Times;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/**
 * A quote's way through the series: its columns, two averages, their crossing and an RSI. The time also includes encoding
 * and decoding the quote, sequencing it with no journal, updating the top of the book, and calling the handler.
 */
@State(Scope.Thread)
public class Indicators {
    private final Cursor quotes = new SyntheticQuotes(Long.MAX_VALUE).open(Times.EARLIEST);
    private final SignalReader strategy = new SignalReader();
    private final Sequencer sequencer = Sequencers.start(strategy);

    @SuppressWarnings("NullAway.Init")
    public static final class SignalReader extends Strategy {
        private Condition signal;
        private boolean signalled;

        @Override
        protected void onPrepare() {
            final Series close = instrument(0).close();
            signal = close.sma(10).crossesAbove(close.sma(30)).and(close.rsi(14).below(70));
        }

        @Override
        protected void onQuote(Quote quote) {
            signalled = signal.isReady() && signal.now();
        }
    }

    @Benchmark
    public boolean update() {
        final Event quote = requireNonNull(quotes.next());
        sequencer.input(quote, quote.time());
        return strategy.signalled;
    }
}
