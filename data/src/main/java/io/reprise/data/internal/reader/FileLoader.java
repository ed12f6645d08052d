package io.reprise.data.internal.reader;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.Source;
import io.reprise.data.internal.LazyDataset;
import io.reprise.data.internal.ReadNotes;
import io.reprise.data.internal.SourceView;
import io.reprise.data.internal.SymbolNames;
import io.reprise.data.spi.Sources;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads a file, an archive or a folder. */
public final class FileLoader {
    private FileLoader() {}

    /** @throws BadInputException naming the file, and the line if one is at fault */
    public static LazyDataset.Opened read(Path path, Overrides options, LazyDataset.Request request) {
        final String symbol = request.symbol();
        final ReadNotes notes = new ReadNotes(path.toString(), request.notes());
        final List<InputFile> inputs = InputFinder.list(path, notes);
        final Map<Key, List<Layout>> groups = group(path, inputs, options, symbol, notes);
        final List<Source> sources = new ArrayList<>();
        groups.forEach((key, pieces) -> {
            final FileGroup group = new FileGroup(pieces, options, request.sortFirst(), notes);
            if (group.isEmpty()) {
                notes.add(pieces.get(0).input.where(), 0, "there are no values for " + key.name);
                return;
            }
            // A single file with a single symbol is named after the file.
            final int fewest = inputs.size() == 1 ? 2 : 1;
            sources.addAll(group.sources(
                    (names, id) -> names.size() >= fewest ? names.get(id) : key.name,
                    name -> request.barLengths().applyAsLong(symbol == null ? name : symbol),
                    pieces.size() == 1 ? pieces.get(0).input.name() : InputFinder.nameOf(path)));
            if (pieces.size() > 1) {
                notes.assume(pieces.size() + " files are read as pieces of one series, " + key.name);
            }
        });
        if (sources.isEmpty()) {
            throw new BadInputException(path + ": it has no rows of data");
        }
        final Source all = Sources.merge(sources);
        return new LazyDataset.Opened(
                symbol == null ? all : pick(all, symbol, path),
                groups.values().stream()
                        .map(pieces -> pieces.get(0).vendor.title)
                        .distinct()
                        .collect(Collectors.joining(", ")));
    }

    /** Files with the same key are pieces of one series. */
    private record Key(String name, List<Object> shape, boolean hasSymbols) {}

    private static Map<Key, List<Layout>> group(
            Path path, List<InputFile> inputs, Overrides options, @Nullable String symbol, ReadNotes notes) {
        final String own =
                Files.isDirectory(path) ? InputFinder.nameOf(path) : InputFinder.stem(InputFinder.nameOf(path));
        final List<String> names =
                inputs.size() == 1 && !Files.isDirectory(path) ? List.of(own) : InputFinder.seriesOf(path, inputs, own);
        final boolean picks = symbol != null && names.contains(symbol);
        final Map<Key, List<Layout>> groups = new LinkedHashMap<>();
        for (int i = 0; i < inputs.size(); i++) {
            if (picks && !names.get(i).equals(symbol)) {
                continue;
            }
            for (Layout layout : Layout.of(inputs.get(i), options, notes)) {
                final String name = layout.ticker != null ? layout.ticker : symbol != null ? symbol : names.get(i);
                if (!SymbolNames.isValid(name)) {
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
            return SourceView.named(all, symbol);
        } catch (BadInputException e) {
            throw new BadInputException(path + ": " + e.getMessage(), e);
        }
    }
}
