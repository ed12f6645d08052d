package io.reprise.data.internal.reader;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Sorts rows by symbol and time in bounded memory. Each batch is sorted and written out as one run for each symbol. A
 * reader merges a symbol's runs, opening each only when its time comes, so that a file in either order needs one buffer.
 */
final class RowSorter {
    private static final int BATCH_BYTES = 4 << 20;
    private static final int BUFFER_BYTES = 16 << 10;
    private static final int ALL_BUFFERS_BYTES = 8 << 20;

    // A row as stored: time, place, local time, symbol, flags, mantissas, exponents.
    private static final int PLACE = 8;
    private static final int LOCAL = 16;
    private static final int SYMBOL = 24;
    private static final int FLAGS = 28;
    private static final int VALUES = 32;

    private final SpillFile spill = SpillFile.shared();
    private final int values;
    private final int rowBytes;
    private final List<List<Run>> runs = new ArrayList<>();
    private final UnsafeBuffer batch = new UnsafeBuffer(new byte[0]);

    /** The batch's offsets, boxed once, for the JDK's sort: it takes linear time on rows in either order. */
    private Integer[] offsets = {};

    private int count;
    private long firstPosition;
    private long reserved;

    private record Run(long position, int rows, long firstTime) {}

    RowSorter(int values) {
        this.values = values;
        rowBytes = VALUES + values * (Long.BYTES + 1);
    }

    void add(ParsedRow row) {
        if (count == offsets.length) {
            makeRoom();
        }
        final int at = count++ * rowBytes;
        batch.putLong(at, row.time);
        batch.putLong(at + PLACE, row.place);
        batch.putLong(at + LOCAL, row.local);
        batch.putInt(at + SYMBOL, row.symbol);
        batch.putInt(at + FLAGS, row.flags);
        for (int i = 0; i < values; i++) {
            batch.putLong(at + VALUES + i * Long.BYTES, row.mantissas[i]);
            batch.putByte(at + VALUES + values * Long.BYTES + i, row.exponents[i]);
        }
    }

    void finish() {
        flush();
        batch.wrap(new byte[0]);
        offsets = new Integer[0];
        runs.forEach(own -> own.sort(Comparator.comparingLong(Run::firstTime)));
    }

    void discard() {
        spill.release(firstPosition, reserved);
    }

    /** How many symbols have rows. */
    int symbols() {
        return runs.size();
    }

    RowReader rows(int symbol) {
        return new RunMerger(runs.get(symbol));
    }

    private void makeRoom() {
        if (batch.capacity() >= BATCH_BYTES) {
            flush();
            return;
        }
        offsets = new Integer[Math.max(16, 2 * count)];
        Arrays.setAll(offsets, i -> i * rowBytes);
        batch.wrap(Arrays.copyOf(batch.byteArray(), offsets.length * rowBytes));
    }

    private void flush() {
        final Integer[] order = Arrays.copyOf(offsets, count);
        Arrays.sort(order, (a, b) -> {
            final int bySymbol = Integer.compare(batch.getInt(a + SYMBOL), batch.getInt(b + SYMBOL));
            return bySymbol != 0 ? bySymbol : compare(batch, a, batch, b);
        });
        final byte[] out = new byte[Math.min(count, 1 + 4 * BUFFER_BYTES / rowBytes) * rowBytes];
        final long base = spill.reserve((long) count * rowBytes);
        firstPosition = reserved == 0 ? base : firstPosition;
        reserved += (long) count * rowBytes;
        int first = 0;
        int filled = 0;
        for (int i = 0; i < count; i++) {
            System.arraycopy(batch.byteArray(), order[i], out, filled, rowBytes);
            filled += rowBytes;
            if (filled == out.length || i + 1 == count) {
                spill.write(base + (i + 1L) * rowBytes - filled, out, filled);
                filled = 0;
            }
            final int symbol = batch.getInt(order[i] + SYMBOL);
            if (i + 1 == count || batch.getInt(order[i + 1] + SYMBOL) != symbol) {
                while (runs.size() <= symbol) {
                    runs.add(new ArrayList<>());
                }
                runs.get(symbol)
                        .add(new Run(base + (long) first * rowBytes, i + 1 - first, batch.getLong(order[first])));
                first = i + 1;
            }
        }
        count = 0;
    }

    private static int compare(UnsafeBuffer a, int aAt, UnsafeBuffer b, int bAt) {
        final int byTime = Long.compare(a.getLong(aAt), b.getLong(bAt));
        return byTime != 0 ? byTime : Long.compare(a.getLong(aAt + PLACE), b.getLong(bAt + PLACE));
    }

    private final class RunMerger implements RowReader {
        private final List<Run> waiting;
        private final PriorityQueue<RunReader> open =
                new PriorityQueue<>((a, b) -> compare(a.buffer, a.at, b.buffer, b.at));
        private final long total;
        private int opened;
        private long done;

        RunMerger(List<Run> runs) {
            waiting = runs;
            total = runs.stream().mapToLong(Run::rows).sum();
        }

        @Override
        public boolean next(ParsedRow into) {
            while (opened < waiting.size()
                    && (open.isEmpty()
                            || waiting.get(opened).firstTime <= open.element().time())) {
                open.add(new RunReader(waiting.get(opened++)));
            }
            final RunReader first = open.poll();
            if (first == null) {
                return false;
            }
            if (first.take(into)) {
                open.add(first);
            }
            done++;
            return true;
        }

        @Override
        public double progress() {
            return (double) done / Math.max(1, total);
        }

        @Override
        public void close() {
            open.clear();
        }
    }

    private final class RunReader {
        private final UnsafeBuffer buffer;
        private final long end;
        private long position;
        private int at;
        private int limit;

        RunReader(Run run) {
            final int room = Math.min(BUFFER_BYTES, ALL_BUFFERS_BYTES / runs.size());
            buffer = new UnsafeBuffer(new byte[Math.min(run.rows, Math.max(1, room / rowBytes)) * rowBytes]);
            position = run.position;
            end = position + (long) run.rows * rowBytes;
            fill();
        }

        long time() {
            return buffer.getLong(at);
        }

        /** Whether more rows follow the one taken. */
        boolean take(ParsedRow row) {
            row.time = time();
            row.place = buffer.getLong(at + PLACE);
            row.local = buffer.getLong(at + LOCAL);
            row.flags = buffer.getInt(at + FLAGS);
            for (int i = 0; i < values; i++) {
                row.mantissas[i] = buffer.getLong(at + VALUES + i * Long.BYTES);
                row.exponents[i] = buffer.getByte(at + VALUES + values * Long.BYTES + i);
            }
            at += rowBytes;
            return at < limit || fill();
        }

        private boolean fill() {
            at = 0;
            limit = (int) Math.min(buffer.capacity(), end - position);
            spill.read(position, buffer.byteArray(), limit);
            position += limit;
            return limit > 0;
        }
    }
}
