package io.reprise.data.spi;

import io.reprise.api.Json;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.JvmFlags;
import io.reprise.core.spi.event.Source;
import io.reprise.data.MarketData;
import io.reprise.data.internal.Export;
import io.reprise.data.internal.Inspection;
import io.reprise.data.internal.Reading;
import io.reprise.data.internal.Symbols;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** What every {@link MarketData} is, and the other modules' way to its records. */
public final class Dataset implements MarketData {
    private final Opener opener;
    private final @Nullable String symbol;

    @FunctionalInterface
    public interface Opener {
        /**
         * @param thorough whether even a long file is to be checked and sorted first
         * @param lengths of each symbol's bars, for a file too short to show it; 0 if not known
         */
        Reading open(@Nullable String symbol, boolean thorough, ToLongFunction<String> lengths, Consumer<String> notes);
    }

    public Dataset(Opener opener, @Nullable String symbol) {
        JvmFlags.require();
        this.opener = opener;
        this.symbol = symbol;
    }

    public static Dataset of(MarketData data) {
        if (data instanceof Dataset ours) {
            return ours;
        }
        throw new BadInputException(
                "market data must come from a method of MarketData or Database, and not be " + data);
    }

    public static Dataset of(Source source) {
        return lazily(notes -> source);
    }

    /** The source is made from where its notes go, when it is needed. */
    public static Dataset lazily(Function<Consumer<String>, Source> opener) {
        return new Dataset(
                (symbol, thorough, lengths, notes) -> {
                    final Source source = opener.apply(notes);
                    return new Reading(symbol == null ? source : Sources.named(source, symbol), "records");
                },
                null);
    }

    /**
     * Looks at the data, so call it once and open the result as often as needed.
     *
     * @param notes takes a line for each thing assumed or skipped, once. Counts from a long file come when it has been
     *     read to its end, on the thread that read it
     * @throws BadInputException if the data cannot be read
     */
    public Source source(Consumer<String> notes) {
        return opener.open(symbol, false, name -> 0, notes).source();
    }

    /** As {@link #source}, but even a long file is checked and sorted first. */
    public Source checked(Consumer<String> notes) {
        return checked(name -> 0, notes);
    }

    /** @param lengths of each symbol's bars, for a file too short to show it; 0 if not known */
    public Source checked(ToLongFunction<String> lengths, Consumer<String> notes) {
        return opener.open(symbol, true, lengths, notes).source();
    }

    @Override
    public MarketData as(String name) {
        return new Dataset(opener, Symbols.checked(name));
    }

    @Override
    public Json inspect() {
        final List<String> notes = new ArrayList<>();
        return Inspection.of(opener.open(symbol, true, name -> 0, notes::add), notes);
    }

    @Override
    public void export(Appendable out, Consumer<String> notes) throws IOException {
        new Export(checked(notes), out).write();
    }
}
