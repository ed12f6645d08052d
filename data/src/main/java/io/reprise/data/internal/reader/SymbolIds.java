package io.reprise.data.internal.reader;

import io.reprise.data.internal.SymbolNames;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.agrona.collections.Object2IntHashMap;
import org.agrona.concurrent.UnsafeBuffer;

/** Numbers the symbols in a series' files, from 0. It allocates only for a new one. */
final class SymbolIds {
    private static final int MAX_SYMBOLS = 10_000;

    private final Object2IntHashMap<UnsafeBuffer> bySpelling = new Object2IntHashMap<>(-1);
    private final Map<String, Integer> byName = new LinkedHashMap<>();
    private final UnsafeBuffer probe = new UnsafeBuffer(0, 0);

    int idOf(LineReader line, int column) {
        probe.wrap(line.bytes(), line.start(column), line.end(column) - line.start(column));
        final int known = bySpelling.getValue(probe);
        if (known >= 0) {
            return known;
        }
        final String name = line.text(column);
        if (!SymbolNames.isValid(name)) {
            throw line.refuse(
                    CellText.quote(name) + " is not a symbol; leave that column out with --columns if it holds none");
        }
        if (bySpelling.size() == MAX_SYMBOLS) {
            throw line.refuse("there are more than the limit of " + MAX_SYMBOLS + " symbols; split the file");
        }
        final int id = byName.computeIfAbsent(name, added -> byName.size());
        bySpelling.put(new UnsafeBuffer(Arrays.copyOfRange(line.bytes(), line.start(column), line.end(column))), id);
        return id;
    }

    List<String> names() {
        return List.copyOf(byName.keySet());
    }
}
