package io.reprise.report.internal.file;

import io.reprise.core.spi.ledger.Position;
import io.reprise.report.spi.CsvWriter;
import org.agrona.collections.Int2ObjectHashMap;

/** Each stream's symbol as a CSV cell, encoded once. */
final class Symbols {
    private final Int2ObjectHashMap<byte[]> cells = new Int2ObjectHashMap<>();

    byte[] of(Position position) {
        byte[] cell = cells.get(position.stream());
        if (cell == null) {
            cell = CsvWriter.encode(position.terms().symbol());
            cells.put(position.stream(), cell);
        }
        return cell;
    }
}
