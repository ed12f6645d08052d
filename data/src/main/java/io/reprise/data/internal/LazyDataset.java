package io.reprise.data.internal;

import io.reprise.api.Json;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.JvmFlags;
import io.reprise.core.spi.event.Source;
import io.reprise.data.MarketData;
import io.reprise.data.internal.ReadNotes.Note;
import io.reprise.data.spi.Dataset;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** The one implementation of {@link MarketData}: a function that opens the data, and the symbol that the user gave. */
public final class LazyDataset implements Dataset {
    private final Function<Request, Opened> opener;
    private final @Nullable String symbol;

    /**
     * @param symbol what to name the data, or which of its symbols to pick; null to go by the data
     * @param sortFirst whether even a long file is to be checked and sorted as it is opened
     * @param barLengths by symbol, for a file too short to show it; 0 if not known
     */
    public record Request(
            @Nullable String symbol, boolean sortFirst, ToLongFunction<String> barLengths, Consumer<Note> notes) {}

    public record Opened(Source source, String layout) {}

    public LazyDataset(Function<Request, Opened> opener, @Nullable String symbol) {
        JvmFlags.require();
        this.opener = opener;
        this.symbol = symbol;
    }

    public static LazyDataset cast(MarketData data) {
        if (data instanceof LazyDataset ours) {
            return ours;
        }
        throw new BadInputException(
                "market data must come from a method of MarketData or Database, and not be " + data);
    }

    /** Data that is not text, whose reader needs only somewhere to send its notes. */
    public static Dataset ofSource(String layout, Function<Consumer<Note>, Source> reader) {
        final Function<Request, Opened> opener = request -> {
            final Source source = reader.apply(request.notes);
            return new Opened(request.symbol == null ? source : SourceView.named(source, request.symbol), layout);
        };
        return new LazyDataset(opener, null);
    }

    @Override
    public Source source(Consumer<String> notes) {
        return open(note -> notes.accept(note.format()));
    }

    /** As {@link #source}, but even a long file is checked and sorted first. */
    public Opened openSorted(ToLongFunction<String> barLengths, Consumer<String> notes) {
        return opener.apply(new Request(symbol, true, barLengths, note -> notes.accept(note.format())));
    }

    @Override
    public MarketData as(String name) {
        return new LazyDataset(opener, SymbolNames.checked(name));
    }

    @Override
    public Json inspect() {
        final List<String> notes = new ArrayList<>();
        final Opened opened = openSorted(name -> 0, notes::add);
        return DataSummary.of(opened.source, opened.layout, notes);
    }

    @Override
    public void export(Appendable out, Consumer<String> notes) throws IOException {
        new CsvExport(openSorted(name -> 0, notes).source, out).write();
    }

    public Source open(Consumer<Note> notes) {
        return opener.apply(new Request(symbol, false, name -> 0, notes)).source;
    }
}
