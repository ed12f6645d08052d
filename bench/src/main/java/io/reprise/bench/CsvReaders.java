package io.reprise.bench;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.reprise.codecs.BarDecoder;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.time.Times;
import io.reprise.data.MarketData;
import io.reprise.data.spi.Dataset;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;

/** The ways to read a file of bars. Each gives the sum of all prices and volumes, to show that it read them all. */
final class CsvReaders {
    private static final int VALUES = 5;

    private CsvReaders() {}

    /** From detecting the layout to the last record, with each value turned into a double as the engine does it. */
    static double reprise(MarketData data) {

        double sum = 0;
        try (Cursor records = Dataset.of(data).source(note -> {}).open(Times.EARLIEST)) {
            for (Event event = records.next(); event != null; event = records.next()) {
                sum += event.doubleAt(BarDecoder.openEncodingOffset())
                        + event.doubleAt(BarDecoder.highEncodingOffset())
                        + event.doubleAt(BarDecoder.lowEncodingOffset())
                        + event.doubleAt(BarDecoder.closeEncodingOffset())
                        + event.doubleAt(BarDecoder.volumeEncodingOffset());
            }
        }
        return sum;
    }

    /** The peer, which neither parses times nor validates anything. */
    static double fastCsv(Path file) {
        double sum = 0;
        try (CsvReader<CsvRecord> reader = CsvReader.builder().ofCsvRecord(file)) {
            reader.skipLines(1);
            for (CsvRecord record : reader) {
                double row = 0;
                for (int value = 1; value <= VALUES; value++) {
                    row += Double.parseDouble(record.getField(value));
                }
                sum += row;
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return sum;
    }
}
