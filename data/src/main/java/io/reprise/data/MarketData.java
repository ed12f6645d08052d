package io.reprise.data;

import static java.util.Objects.requireNonNull;

import io.reprise.api.Json;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.JvmFlags;
import io.reprise.data.internal.LazyDataset;
import io.reprise.data.internal.SyntheticMarket;
import io.reprise.data.internal.reader.FileLoader;
import io.reprise.data.internal.reader.Overrides;
import io.reprise.data.spi.Dataset;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

/**
 * A description of market data: where it is and how to read it. It is immutable, and nothing is read until a run needs
 * it. Only Reprise implements it.
 *
 * <pre>{@code
 * MarketData file = MarketData.file(Path.of("ORCL.csv"));
 * MarketData mine = MarketData.bars("X", Duration.ofDays(1))
 *         .add("2024-01-02", 100, 101, 99, 100, 1000)
 *         .add("2024-01-03", 102, 104, 101, 103, 1000)
 *         .build();
 * }</pre>
 */
public interface MarketData {
    /** A text file, a gzip or zip archive, or a folder of them, with the layout detected. */
    static MarketData file(Path path) {
        return file(path, ReadOptions.defaults());
    }

    /**
     * A text file, a gzip or zip archive, or a folder of them. The symbol is the file's name without its extensions,
     * unless the file holds several symbols.
     */
    static MarketData file(Path path, ReadOptions options) {
        requireNonNull(path);
        final Overrides overrides = options.overrides();
        return new LazyDataset(request -> FileLoader.read(path, overrides, request), null);
    }

    /**
     * A random market with the symbol {@code SYNTH}, the same for a seed on every machine. It begins on 2005-01-03, with
     * a bar each weekday if there are at most 20,000 bars, and otherwise with one each minute.
     */
    static MarketData synthetic(long seed, int bars) {
        return Dataset.of(new SyntheticMarket(seed, bars));
    }

    /** Begins bars of one length, made in code. */
    static DataBuilder.Bars bars(String symbol, Duration interval) {
        JvmFlags.require();
        return new DataBuilder.Bars(symbol, interval);
    }

    /** Begins quotes made in code. */
    static DataBuilder.Quotes quotes(String symbol) {
        JvmFlags.require();
        return new DataBuilder.Quotes(symbol);
    }

    /** Begins trades made in code. */
    static DataBuilder.Trades trades(String symbol) {
        JvmFlags.require();
        return new DataBuilder.Trades(symbol);
    }

    /** Begins changes to an order book, made in code. */
    static DataBuilder.Depth depth(String symbol) {
        JvmFlags.require();
        return new DataBuilder.Depth(symbol);
    }

    /** Begins a series with named columns, made in code. It cannot be traded. */
    static DataBuilder.Rows rows(String symbol, String... columns) {
        JvmFlags.require();
        return new DataBuilder.Rows(symbol, List.of(columns));
    }

    /**
     * The same data under another symbol. Of data with several symbols it picks the one named; of a folder with no such
     * symbol it reads all the files as pieces of one series.
     */
    MarketData as(String symbol);

    /**
     * Reads all the data and describes it: {@code layout}, {@code kind}, {@code rows}, {@code first}, {@code last},
     * {@code interval} and {@code zone}; the same for each of its {@code symbols}; and, as {@code notes}, what was
     * assumed or skipped.
     *
     * @throws BadInputException if the data cannot be read
     */
    Json inspect();

    /**
     * Writes the records as CSV, oldest first, in a form that reads back unchanged. Splits and dividends are left out.
     *
     * @param notes takes a line for each thing assumed or skipped
     * @throws BadInputException if the data cannot be read, or has kinds of record that one header cannot cover
     */
    void export(Appendable out, Consumer<String> notes) throws IOException;
}
