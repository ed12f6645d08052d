package io.reprise.data.internal.reader;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.ZoneClock;
import io.reprise.data.internal.reader.RowIssues.Issue;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Parses a file's lines, in the file's order. It skips and counts those with no data, and refuses those that are wrong. */
final class RowParser implements RowReader {
    private static final String[] BUYS = {"b", "buy", "bid", "bids", "1"};
    private static final String[] SELLS = {"s", "a", "sell", "ask", "asks", "offer", "-1"};
    private static final String[] TRUES = {"true", "t", "1", "yes"};
    private static final String[] SNAPSHOTS = {"true", "t", "1", "yes", "snap"};
    private static final String[] TRADES = {"t", "trade"};
    private static final String[] TOTALS = {"total", "totals", "total:", "sum", "average", "summe", "grand total"};

    private final Layout layout;
    private final int piece;
    private final SymbolIds symbols;
    private final RowIssues issues;
    private final TimeParser time;
    private final NumberParser number;
    private final ZoneClock clock;
    private final boolean utc;
    private final int[] columns;
    private final CellText cell = new CellText();
    private final LineReader lines;
    private long previous = DateParser.NONE;

    /** Text that may be a footer. It is an error if data follows. */
    private @Nullable BadInputException footerError;

    RowParser(Layout layout, int piece, SymbolIds symbols, RowIssues issues) {
        this.layout = layout;
        this.piece = piece;
        this.symbols = symbols;
        this.issues = issues;
        time = new TimeParser(layout.stamps);
        number = new NumberParser(layout.decimalMark);
        clock = ZoneClock.of(layout.zone);
        utc = layout.zone.normalized().equals(ZoneOffset.UTC);
        columns = layout.values;
        lines = new LineReader(layout.input, layout.separator);
    }

    @Override
    public boolean next(ParsedRow row) {
        while (lines.next()) {
            if (lines.line() < layout.firstLine) {
                continue;
            }
            row.place = ParsedRow.place(piece, lines.line(), layout.newestFirst);
            if (lines.count() < layout.minCells || !time.parse(lines)) {
                skip(row.place);
            } else if (parse(row)) {
                return true;
            } else {
                issues.add(Issue.EMPTY, row.place);
            }
        }
        return false;
    }

    @Override
    public double progress() {
        return lines.progress();
    }

    @Override
    public void close() {
        lines.close();
    }

    private boolean parse(ParsedRow row) {
        if (footerError != null) {
            throw footerError;
        }
        for (int extra = layout.maxCells; extra < lines.count(); extra++) {
            if (!lines.cell(extra, cell).isEmpty()) {
                throw wrongWidth(layout.maxCells);
            }
        }
        boolean whole = true;
        for (int value = 0; value < columns.length; value++) {
            whole &= read(row, value);
        }
        if (layout.kind == RowKind.TICKS) {
            whole &= !clearEmptySides(row);
        }
        row.flags = layout.kind == RowKind.BARS ? 0 : flags(row);
        if (!whole && !hasEnough(row)) {
            return false;
        }
        row.local = time.local;
        row.time = time.offset != DateParser.NONE ? time.local - time.offset : utc ? time.local : instant(time.local);
        row.flags |= time.offset == DateParser.NONE ? 0 : ParsedRow.ABSOLUTE;
        row.symbol = layout.symbol < 0 ? 0 : symbols.idOf(lines, layout.symbol);
        return true;
    }

    /** False if the value's cell marks it as missing. */
    private boolean read(ParsedRow row, int value) {
        final int column = columns[value];
        if (column < 0) {
            row.set(value, Decimals.NONE, 0);
            return true;
        }
        if (!number.parsePlain(lines, column) && !readFormatted(row, value)) {
            row.set(value, Decimals.NONE, 0);
            return false;
        }
        final boolean scaled = layout.priceExponent != 0 && layout.isPrice(value);
        row.set(value, number.mantissa, number.exponent + (scaled ? layout.priceExponent : 0));
        return true;
    }

    private boolean readFormatted(ParsedRow row, int value) {
        final boolean price = layout.isPrice(value);
        if (!number.parse(lines.cell(columns[value], cell), !price)) {
            if (cell.isNull()) {
                return false;
            }
            if (layout.kind == RowKind.TICKS && value >= Layout.LEVELS + 4) {
                // The next row replaces the whole book, so one level that is missing below the top misleads little.
                issues.add(Issue.BAD_LEVEL, row.place);
                row.set(price ? value : value - 2, Decimals.NONE, 0);
                return false;
            }
            throw lines.refuse(cell.quoted() + " in the column " + layout.valueNames.get(value)
                    + " is not a number; correct it, or remove the line");
        }
        if (number.mantissa < 0 && !price && layout.kind != RowKind.SERIES) {
            throw lines.refuse(cell.quoted() + " in the column " + layout.valueNames.get(value)
                    + " is negative, which a size cannot be; correct it, or leave the column out with --columns");
        }
        // Databento's mark for no price.
        return !(price && number.mantissa == Long.MAX_VALUE);
    }

    /** Clears sides written as 0 at 0, as many feeds do, so that no order fills there. Returns whether any was. */
    private boolean clearEmptySides(ParsedRow row) {
        boolean any = false;
        for (int level = Layout.LEVELS; level < columns.length; level += 4) {
            for (int price = level; price < level + 2; price++) {
                if (row.mantissas[price] == 0 && row.mantissas[price + 2] == 0) {
                    row.set(price, Decimals.NONE, 0);
                    any = true;
                }
            }
        }
        return any;
    }

    private int flags(ParsedRow row) {
        int flags = 0;
        if (layout.side >= 0) {
            lines.cell(layout.side, cell);
            flags = cell.isAny(BUYS)
                    ? ParsedRow.BUY
                    : cell.isAny(SELLS) ? ParsedRow.SELL : cell.isAny(TRADES) ? ParsedRow.TRADE : 0;
            if (flags == 0 && layout.kind == RowKind.BOOK_CHANGES && row.has(Layout.PRICE)) {
                throw lines.refuse(cell.quoted() + " is not a side of a book; it must be bid or ask");
            }
        } else if (layout.buyerIsMaker >= 0) {
            flags = lines.cell(layout.buyerIsMaker, cell).isAny(TRUES) ? ParsedRow.SELL : ParsedRow.BUY;
        }
        if (layout.action >= 0 && !lines.cell(layout.action, cell).isAny(TRADES)) {
            row.set(Layout.PRICE, Decimals.NONE, 0);
        }
        return flags
                | (layout.snapshot >= 0 && lines.cell(layout.snapshot, cell).isAny(SNAPSHOTS) ? ParsedRow.SNAPSHOT : 0);
    }

    /** Checks a row with values missing. Returns false if it has none that count, and throws if it has too few. */
    private boolean hasEnough(ParsedRow row) {
        final int needed = switch (layout.kind) {
            case BARS -> Layout.VOLUME;
            case BOOK_CHANGES -> row.is(ParsedRow.TRADE) ? Layout.SIZE : Layout.LEVELS;
            case TICKS, SERIES -> 0;
        };
        boolean any = false;
        for (int value = 0; value < (needed == 0 ? columns.length : needed); value++) {
            any |= row.has(value) && (layout.kind == RowKind.SERIES || layout.isPrice(value));
        }
        for (int value = 0; any && value < needed; value++) {
            if (!row.has(value)) {
                throw lines.refuse(lines.cell(columns[value], cell).quoted() + " in the column "
                        + layout.valueNames.get(value) + " is not a number; fill it in, or remove the line");
            }
        }
        return any;
    }

    /** When the clocks go back, an hour's times occur twice. The previous row tells which of the two this is. */
    private long instant(long local) {
        final long first = clock.toInstant(local);
        final long second = first + DateParser.HOUR;
        long chosen = first;
        if (previous != DateParser.NONE && clock.toLocal(second) == local) {
            final long step = layout.kind == RowKind.BARS && layout.symbol < 0 ? 1 : 0;
            final boolean isSecond = layout.newestFirst
                    ? second + step <= previous
                    : first < previous + step && previous < second + 1 - step;
            chosen = isSecond ? second : first;
        }
        previous = chosen;
        return chosen;
    }

    /** Handles a line that is too short or has no time. It is blank, or text, or an error. */
    private void skip(long place) {
        int filled = 0;
        int numbers = 0;
        for (int column = 0; column < lines.count(); column++) {
            filled += lines.cell(column, cell).isNull() ? 0 : 1;
            numbers += number.parse(cell, true) ? 1 : 0;
        }
        if (filled == 0) {
            return;
        }
        if (lines.cell(0, cell).charAt(0) == '#' && numbers == 0) {
            issues.add(Issue.TEXT, place);
            return;
        }
        final List<String> cells = lines.texts();
        final boolean dated = time.parse(cells);
        final boolean total = cells.stream().anyMatch(text -> CellText.of(text).isAny(TOTALS));
        final BadInputException fault = dated ? wrongWidth(layout.minCells) : notATime();
        final boolean looksLikeData =
                numbers > 1 || lines.cell(layout.stamps.column(), cell).isDigit(0);
        if (dated && filled == 1) {
            issues.add(Issue.EMPTY, place);
        } else if (dated || (!total && looksLikeData)) {
            throw footerError == null ? fault : footerError;
        } else {
            footerError = footerError == null && !cells.equals(layout.header) ? fault : footerError;
            issues.add(Issue.TEXT, place);
        }
    }

    private BadInputException notATime() {
        final int clockColumn = layout.stamps.clock();
        final String text = lines.cell(layout.stamps.column(), cell).quoted()
                + (clockColumn < 0 ? "" : " " + lines.cell(clockColumn, cell).quoted());
        final DateForm form = layout.stamps.form();
        return lines.refuse(text + " is not a date or time"
                + (form == DateForm.YMD ? "" : " (" + form.description + ")") + "; correct it, or give --date-format");
    }

    private BadInputException wrongWidth(int expected) {
        return lines.refuse("the line has " + lines.count() + " cells where " + expected
                + " are expected; correct it, or remove it");
    }
}
