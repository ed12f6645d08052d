package io.reprise.data.spi;

import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.data.internal.BlockCursor;
import io.reprise.data.internal.FilterCursor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Records in memory. Threads may share it, since each cursor works on its own copy of the current block. */
public final class InMemorySource implements StreamSpans.Known {
    private final List<StreamInfo> streams;
    private final List<Block> blocks = new ArrayList<>();
    private final StreamSpans spans = new StreamSpans();

    private record Block(UnsafeBuffer records, long lastTime) {}

    /** Reads the cursor to its end, and leaves it open. */
    public InMemorySource(List<StreamInfo> streams, Cursor records) {
        this.streams = List.copyOf(streams);
        final ExpandableArrayBuffer pending = new ExpandableArrayBuffer();
        int length = 0;
        long time = 0;
        for (Event event = records.next(); event != null; event = records.next()) {
            pending.putBytes(length, event.buffer(), event.offset(), event.length());
            length += event.length();
            time = event.time();
            spans.add(event);
            if (length >= BlockCursor.BLOCK_BYTES) {
                seal(pending, length, time);
                length = 0;
            }
        }
        if (length > 0) {
            seal(pending, length, time);
        }
    }

    @Override
    public List<StreamInfo> streams() {
        return streams;
    }

    @Override
    public StreamSpans spans() {
        return spans;
    }

    @Override
    public Cursor open(long from) {
        return FilterCursor.seek(new Copier(from), from);
    }

    private void seal(ExpandableArrayBuffer pending, int length, long lastTime) {
        blocks.add(new Block(new UnsafeBuffer(Arrays.copyOf(pending.byteArray(), length)), lastTime));
    }

    private final class Copier extends BlockCursor {
        private int next;

        Copier(long from) {
            while (next < blocks.size() && blocks.get(next).lastTime < from) {
                next++;
            }
        }

        @Override
        protected int fill() {
            if (next == blocks.size()) {
                return 0;
            }
            final UnsafeBuffer block = blocks.get(next++).records;
            block.getBytes(0, block(block.capacity()), 0, block.capacity());
            return block.capacity();
        }

        @Override
        public double progress() {
            return blocks.isEmpty() ? 1 : (double) next / blocks.size();
        }
    }
}
