package io.reprise.data.internal.text;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.Source;
import io.reprise.data.internal.Reading;
import io.reprise.data.internal.Symbols;
import io.reprise.data.spi.Sources;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads a file, an archive or a folder. */
public final class TextSource {
    private TextSource() {}

    /**
     * @param symbol what to name the data, or which of its symbols to pick; null to go by the files
     * @param thorough whether even long files are to be checked and sorted before this returns
     * @param lengths of each symbol's bars, for a file too short to show it; 0 if not known
     * @throws BadInputException naming the file, and the line if one is at fault
     */
    public static Reading read(
            Path path,
            Overrides set,
            @Nullable String symbol,
            boolean thorough,
            ToLongFunction<String> lengths,
            Consumer<String> out) {
        final Notes notes = new Notes(path.toString(), out);
        final List<Input> inputs = Inputs.list(path, notes);
        final Map<Key, List<Layout>> groups = group(path, inputs, set, symbol, notes);
        final List<Source> sources = new ArrayList<>();
        groups.forEach((key, pieces) -> {
            final Series series = new Series(pieces, set, thorough, notes);
            if (series.isEmpty()) {
                notes.say(pieces.get(0).input.where() + ": there are no values for " + key.name);
                return;
            }
            // A lone file's one symbol gives way to the file's name.
            final int fewest = inputs.size() == 1 ? 2 : 1;
            sources.addAll(series.sources(
                    (names, id) -> names.size() >= fewest ? names.get(id) : key.name,
                    name -> lengths.applyAsLong(symbol == null ? name : symbol),
                    pieces.size() == 1 ? pieces.get(0).input.name() : Inputs.nameOf(path)));
            if (pieces.size() > 1) {
                notes.assume(pieces.size() + " files are read as pieces of one series, " + key.name);
            }
        });
        if (sources.isEmpty()) {
            throw new BadInputException(path + ": it has no rows of data");
        }
        final Source all = Sources.merge(sources);
        return new Reading(
                symbol == null ? all : pick(all, symbol, path),
                groups.values().stream()
                        .map(pieces -> pieces.get(0).vendor.title)
                        .distinct()
                        .collect(Collectors.joining(", ")));
    }

    /** Files with the same key are pieces of one series. */
    private record Key(String name, List<Object> shape, boolean hasSymbols) {}

    private static Map<Key, List<Layout>> group(
            Path path, List<Input> inputs, Overrides set, @Nullable String symbol, Notes notes) {
        final String own = Files.isDirectory(path) ? Inputs.nameOf(path) : Inputs.stem(Inputs.nameOf(path));
        final List<String> names =
                inputs.size() == 1 && !Files.isDirectory(path) ? List.of(own) : Inputs.seriesOf(path, inputs, own);
        final boolean picks = symbol != null && names.contains(symbol);
        final Map<Key, List<Layout>> groups = new LinkedHashMap<>();
        for (int i = 0; i < inputs.size(); i++) {
            if (picks && !names.get(i).equals(symbol)) {
                continue;
            }
            for (Layout layout : Layout.of(inputs.get(i), set, notes)) {
                final String name = layout.ticker != null ? layout.ticker : symbol != null ? symbol : names.get(i);
                if (!Symbols.isValid(name)) {
                    throw layout.input.refuse("its name is no good as a symbol; give one, as in --data NAME=FILE");
                }
                groups.computeIfAbsent(new Key(name, layout.shape(), layout.symbol >= 0), key -> new ArrayList<>())
                        .add(layout);
            }
        }
        return groups;
    }

    private static Source pick(Source all, String symbol, Path path) {
        try {
            return Sources.named(all, symbol);
        } catch (BadInputException e) {
            throw new BadInputException(path + ": " + e.getMessage(), e);
        }
    }
}
