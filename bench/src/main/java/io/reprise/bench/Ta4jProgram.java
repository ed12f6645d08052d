package io.reprise.bench;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import org.ta4j.core.BarSeries;
import org.ta4j.core.BaseBar;
import org.ta4j.core.BaseBarSeries;
import org.ta4j.core.num.DoubleNum;
import org.ta4j.core.num.Num;

/** The peer in {@link ColdStartCommand}: it reads minute bars with FastCSV, runs the crossover in ta4j, and prints its fills. */
final class Ta4jProgram {
    private Ta4jProgram() {}

    public static void main(String[] args) throws IOException {
        final BarSeries series = new BaseBarSeries("bars", DoubleNum.ZERO);
        final Duration minute = Duration.ofMinutes(1);
        try (CsvReader<CsvRecord> reader = CsvReader.builder().ofCsvRecord(Path.of(args[0]))) {
            reader.skipLines(1);
            for (CsvRecord row : reader) {
                series.addBar(new BaseBar(
                        minute,
                        Instant.parse(row.getField(0)).atZone(ZoneOffset.UTC),
                        number(row, 1),
                        number(row, 2),
                        number(row, 3),
                        number(row, 4),
                        number(row, 5),
                        DoubleNum.ZERO));
            }
        }
        System.out.println("{\"fills\": " + new Ta4jCrossover(series).run() + "}");
    }

    private static Num number(CsvRecord row, int field) {
        return DoubleNum.valueOf(Double.parseDouble(row.getField(field)));
    }
}
