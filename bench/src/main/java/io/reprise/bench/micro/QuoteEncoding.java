package io.reprise.bench.micro;

import static java.util.Objects.requireNonNull;

import io.reprise.bench.SyntheticQuotes;
import io.reprise.codecs.QuoteDecoder;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** A quote, to and from its bytes. */
@State(Scope.Thread)
public class QuoteEncoding {
    private final Cursor quotes = new SyntheticQuotes(Long.MAX_VALUE).open(Times.EARLIEST);
    private final Event encoded = requireNonNull(quotes.next()).copy();
    private final QuoteDecoder quote = new QuoteDecoder();

    /** With the step of the price's random walk. */
    @Benchmark
    public Event encode() {
        return requireNonNull(quotes.next());
    }

    @Benchmark
    public double decode() {
        return Decimals.toDouble(encoded.as(quote).bid())
                + Decimals.toDouble(quote.ask())
                + Decimals.toDouble(quote.bidSize())
                + Decimals.toDouble(quote.askSize());
    }
}
