package io.reprise.data.internal.reader;

import io.reprise.data.internal.ReadNotes;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Tells a decimal comma from a thousands comma, by the numbers that can be read in only one way. */
final class DecimalMark {
    private final NumberParser point = new NumberParser('.');
    private final NumberParser comma = new NumberParser(',');
    private final CellText scratch = new CellText();
    private long forPoint;
    private long forComma;
    private @Nullable String ambiguous;

    private DecimalMark() {}

    static char of(FileSample sample, int[] columns, ReadNotes notes) {
        final DecimalMark votes = new DecimalMark();
        Arrays.stream(columns).forEach(column -> sample.column(column).forEach(cell -> votes.vote(CellText.of(cell))));
        // Where commas separate cells, a point is decimal unless something says otherwise.
        final boolean commas = sample.separator == ',';
        if (!votes.decided() && !(commas && (votes.ambiguous == null || !votes.ambiguous.contains(",")))) {
            sample.anyRowInFile(line -> votes.isDecidedBy(line, columns));
        }
        if (votes.forComma > votes.forPoint) {
            notes.assume("a comma is read as the decimal mark (--decimal)");
            return ',';
        }
        final String ambiguous = votes.ambiguous;
        if (!votes.decided() && ambiguous != null) {
            if (ambiguous.contains(",") && !commas) {
                throw sample.input.refuse("the comma in " + CellText.quote(ambiguous)
                        + " could mark decimals or thousands; give --decimal comma or --decimal point");
            }
            if (ambiguous.contains(",") || !commas) {
                notes.assume("a point is taken as the decimal mark and a comma as the thousands mark, as in "
                        + CellText.quote(ambiguous) + " (--decimal)");
            }
        }
        return '.';
    }

    private boolean decided() {
        return forPoint != forComma;
    }

    private boolean isDecidedBy(LineReader line, int[] columns) {
        for (int column : columns) {
            if (column >= 0) {
                vote(line.cell(column, scratch));
            }
        }
        return decided();
    }

    private void vote(CellText cell) {
        final boolean byPoint = point.parse(cell, true);
        final boolean byComma = comma.parse(cell, true);
        if (byPoint != byComma) {
            forPoint += byPoint ? 1 : 0;
            forComma += byComma ? 1 : 0;
        } else if (byPoint && point.exponent != comma.exponent) {
            ambiguous = ambiguous == null || (point.exponent > comma.exponent && !ambiguous.contains(","))
                    ? cell.toString()
                    : ambiguous;
        }
    }
}
