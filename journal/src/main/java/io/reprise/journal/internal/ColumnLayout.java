package io.reprise.journal.internal;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.reprise.codecs.HeaderDecoder;
import io.reprise.core.spi.event.Event;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.agrona.collections.Long2LongHashMap;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Lays records out so that they compress well, and puts them back. Short records of one type and length make a table.
 * Of a table, only the byte columns that vary are kept, each as one run. Times become differences first.
 *
 * <pre>
 *   count of records:4 | count of tables:1 | for each record, its table:1, or 255 for none
 *   for each table: length:1 | its first row | count of varying columns:1 | the offset of each:1 | those columns
 *   the records that are in no table, end to end
 * </pre>
 */
final class ColumnLayout {
    private static final int NONE = 255;
    private static final int MAX_ROW = 255;

    /** A longer output is mostly text, which compresses better as it is. */
    private static final int MAX_OUTPUT_ROW = 64;

    /** Market data, by its ids, has the source's time here. These belong to the format, whatever the schema gains. */
    private static final int SOURCE_TIME = Event.HEADER_LENGTH + Integer.BYTES;

    private static final int FIRST_MARKET_DATA = 20;
    private static final int LAST_MARKET_DATA = 39;
    private static final int TIME = HeaderDecoder.timeEncodingOffset();

    private final Event event = new Event();

    /** Records of one type and length. */
    private static final class Table {
        final byte[] firstRow;
        final byte[] differences;
        int[] varying = {};
        int rows;

        /** Where the next row's byte of the first column lies. */
        int cursor;

        Table(byte[] firstRow) {
            this.firstRow = firstRow;
            differences = new byte[firstRow.length];
        }
    }

    /** The most that records of this many bytes take when laid out. */
    static int bound(int recordBytes) {
        return recordBytes + recordBytes / Event.HEADER_LENGTH + NONE * 2 * (MAX_ROW + 1) + Long.BYTES;
    }

    /** Spoils the records, and returns the length of their layout. */
    int split(UnsafeBuffer records, int length, byte[] layout) {
        final byte[] rows = records.byteArray();
        final int count = shiftTimes(records, length, true);
        final ByteBuffer out =
                ByteBuffer.wrap(layout).order(LITTLE_ENDIAN).putInt(count).put((byte) 0);
        final int tableOfRecord = out.position();
        final List<Table> tables = assignTables(records, length, out);
        out.put(Integer.BYTES, (byte) tables.size());
        for (Table table : tables) {
            table.varying = IntStream.range(0, table.firstRow.length)
                    .filter(column -> table.differences[column] != 0)
                    .toArray();
            out.put((byte) table.firstRow.length).put(table.firstRow).put((byte) table.varying.length);
            for (int column : table.varying) {
                out.put((byte) column);
            }
            passColumns(table, out);
        }
        for (int record = 0, at = 0; record < count; record++, at += event.length()) {
            event.wrap(records, at);
            final int id = Byte.toUnsignedInt(layout[tableOfRecord + record]);
            if (id == NONE) {
                out.put(rows, at, event.length());
            } else {
                final Table table = tables.get(id);
                for (int i = 0, cell = table.cursor++; i < table.varying.length; i++, cell += table.rows) {
                    layout[cell] = rows[at + table.varying[i]];
                }
            }
        }
        return out.position();
    }

    /** Returns the length of the records. */
    int join(UnsafeBuffer laidOut, UnsafeBuffer records) {
        final byte[] layout = laidOut.byteArray();
        final byte[] rows = records.byteArray();
        final ByteBuffer in = ByteBuffer.wrap(layout).order(LITTLE_ENDIAN);
        final int count = in.getInt();
        final Table[] tables = new Table[Byte.toUnsignedInt(in.get())];
        final int tableOfRecord = in.position();
        final int[] rowCounts = new int[NONE + 1];
        for (int record = 0; record < count; record++) {
            rowCounts[Byte.toUnsignedInt(in.get())]++;
        }
        for (int id = 0; id < tables.length; id++) {
            tables[id] = readTable(in, rowCounts[id]);
        }
        int at = 0;
        for (int record = 0; record < count; record++) {
            final int id = Byte.toUnsignedInt(layout[tableOfRecord + record]);
            if (id == NONE) {
                in.get(rows, at, event.wrap(laidOut, in.position()).length());
                at += event.length();
            } else {
                final Table table = tables[id];
                System.arraycopy(table.firstRow, 0, rows, at, table.firstRow.length);
                for (int i = 0, cell = table.cursor++; i < table.varying.length; i++, cell += table.rows) {
                    rows[at + table.varying[i]] = layout[cell];
                }
                at += table.firstRow.length;
            }
        }
        shiftTimes(records, at, false);
        return at;
    }

    private List<Table> assignTables(UnsafeBuffer records, int length, ByteBuffer out) {
        final byte[] rows = records.byteArray();
        final List<Table> tables = new ArrayList<>();
        final Long2LongHashMap idOfShape = new Long2LongHashMap(NONE);
        for (int at = 0; at < length; at += event.length()) {
            final long shape = (long) event.wrap(records, at).type() << Integer.SIZE | event.length();
            int id = (int) idOfShape.get(shape);
            if (id == NONE && tables.size() < NONE && event.length() <= (event.isInput() ? MAX_ROW : MAX_OUTPUT_ROW)) {
                id = tables.size();
                idOfShape.put(shape, id);
                tables.add(new Table(Arrays.copyOfRange(rows, at, at + event.length())));
            }
            if (id != NONE) {
                final Table table = tables.get(id);
                table.rows++;
                for (int column = 0; column < table.firstRow.length; column++) {
                    table.differences[column] |= (byte) (table.firstRow[column] ^ rows[at + column]);
                }
            }
            out.put((byte) id);
        }
        return tables;
    }

    private static Table readTable(ByteBuffer in, int rows) {
        final Table table = new Table(new byte[Byte.toUnsignedInt(in.get())]);
        in.get(table.firstRow);
        table.varying = new int[Byte.toUnsignedInt(in.get())];
        for (int i = 0; i < table.varying.length; i++) {
            table.varying[i] = Byte.toUnsignedInt(in.get());
        }
        table.rows = rows;
        passColumns(table, in);
        return table;
    }

    private static void passColumns(Table table, ByteBuffer layout) {
        table.cursor = layout.position();
        layout.position(table.cursor + table.varying.length * table.rows);
    }

    /** Turns each time into its difference from the one before, or back. Returns the count of records. */
    private int shiftTimes(UnsafeBuffer records, int length, boolean toDifferences) {
        long time = 0;
        long sourceTime = 0;
        int count = 0;
        for (int at = 0; at < length; at += event.length(), count++) {
            final int type = event.wrap(records, at).type();
            time = shift(records, at + TIME, time, toDifferences);
            if (type >= FIRST_MARKET_DATA && type <= LAST_MARKET_DATA && event.length() >= SOURCE_TIME + Long.BYTES) {
                sourceTime = shift(records, at + SOURCE_TIME, sourceTime, toDifferences);
            }
        }
        return count;
    }

    /** Returns the time itself. */
    private static long shift(UnsafeBuffer records, int at, long previous, boolean toDifference) {
        final long found = records.getLong(at, LITTLE_ENDIAN);
        records.putLong(at, toDifference ? found - previous : found + previous, LITTLE_ENDIAN);
        return toDifference ? found : found + previous;
    }
}
