package io.reprise.data.spi;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.Source;
import io.reprise.data.MarketData;
import io.reprise.data.internal.LazyDataset;
import io.reprise.data.internal.NoteGrouper;
import io.reprise.data.internal.ReadNotes;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/** A {@link MarketData} as the other modules see it: something that opens as a {@link Source}. */
public interface Dataset extends MarketData {
    /** Refuses, with a {@link BadInputException}, an implementation that is not Reprise's own. */
    static Dataset of(MarketData data) {
        return LazyDataset.cast(data);
    }

    static Dataset of(Source source) {
        return LazyDataset.ofSource("records", notes -> source);
    }

    /** Data that {@code opener} reads when it is needed. Its notes are all about {@code path}. */
    static Dataset lazily(Path path, Function<Consumer<String>, Source> opener) {
        return LazyDataset.ofSource("records", notes -> opener.apply(new ReadNotes(path.toString(), notes)::assume));
    }

    /** The same data, as streams that a strategy can read but not trade. */
    static Dataset untradable(MarketData data) {
        return LazyDataset.ofSource(
                "records", notes -> Sources.untradable(LazyDataset.cast(data).open(notes)));
    }

    /** Calls {@link #source} on each in turn, but gives one line to a note that many files share. */
    static List<Source> sources(List<MarketData> data, Consumer<String> notes) {
        try (NoteGrouper grouper = new NoteGrouper(notes)) {
            return data.stream()
                    .map(each -> LazyDataset.cast(each).open(grouper))
                    .toList();
        }
    }

    /**
     * Reads enough of the data to know its streams, so call it once and open the result as often as needed.
     *
     * @param notes takes a line for each thing assumed or skipped, once. Counts from a long file come when it has been
     *     read to its end, on the thread that read it
     * @throws BadInputException if the data cannot be read
     */
    Source source(Consumer<String> notes);
}
