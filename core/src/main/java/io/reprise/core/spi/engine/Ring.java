package io.reprise.core.spi.engine;

import com.lmax.disruptor.BusySpinWaitStrategy;
import com.lmax.disruptor.InsufficientCapacityException;
import com.lmax.disruptor.RingBuffer;
import com.lmax.disruptor.Sequence;
import io.reprise.core.spi.event.ArrayBuffer;
import io.reprise.core.spi.event.Event;
import java.util.function.Consumer;
import org.agrona.concurrent.IdleStrategy;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The Disruptor through which all input from outside reaches the engine thread. A slot holds a batch of records, so one
 * claim can carry hundreds. A full ring slows its producers and drops nothing, until the engine closes it.
 *
 * <p>The engine polls, so no Disruptor thread can die unseen, and the wait strategy is never used. It watches the next
 * slot's flag and not the cursor, and writes to no slot's fields, so that few cache lines cross between the cores.
 */
public final class Ring {
    /** A slot begins with the offset at which its records end. */
    private static final int FIRST_RECORD = Long.BYTES;

    private final Sequence consumed = new Sequence();
    private final Event view = new Event();
    private final RingBuffer<UnsafeBuffer> slots;
    private final Consumer<Event> engine;
    private final int slotBytes;
    private volatile boolean closed;

    /**
     * @param slotCount a power of two
     * @param slotBytes how much a producer gathers before it publishes unasked; a longer record makes its slot grow
     * @param engine is given each record, on the thread that polls
     */
    public Ring(int slotCount, int slotBytes, Consumer<Event> engine) {
        this.slotBytes = slotBytes;
        this.engine = engine;
        slots = RingBuffer.createMultiProducer(() -> new ArrayBuffer(slotBytes), slotCount, new BusySpinWaitStrategy());
        slots.addGatingSequences(consumed);
    }

    /** Hands over one slot's records, and says whether there were any. One at a time lets the engine look at its timers. */
    public boolean poll() {
        final long next = consumed.get() + 1;
        if (!slots.isAvailable(next)) {
            return false;
        }
        final UnsafeBuffer slot = slots.get(next);
        final int end = slot.getInt(0);
        int offset = FIRST_RECORD;
        while (offset < end) {
            final Event record = offset == FIRST_RECORD ? view.wrap(slot, offset) : view.advance();
            offset += record.length();
            engine.accept(record);
        }
        consumed.set(next);
        return true;
    }

    /** Drops the slot that a {@link #poll} began and will never finish. */
    public void skip() {
        consumed.set(consumed.get() + 1);
    }

    /** How many slots await the engine. */
    public long depth() {
        return slots.getCursor() - consumed.get();
    }

    /** How many slots have ever been claimed. */
    public long claimed() {
        return slots.getCursor() + 1;
    }

    /** How many slots have ever been handed to the engine. */
    public long consumed() {
        return consumed.get() + 1;
    }

    /** Declares that the engine will not poll again, which releases any producer that is waiting for room. */
    public void close() {
        closed = true;
    }

    public Producer producer(IdleStrategy whenFull) {
        return new Producer(whenFull);
    }

    /** Fills a claimed slot. Later slots wait behind it, so a producer flushes before it pauses. */
    public final class Producer {
        private final IdleStrategy whenFull;
        private @Nullable UnsafeBuffer claimed;
        private int end;
        private long sequence;

        private Producer(IdleStrategy whenFull) {
            this.whenFull = whenFull;
        }

        /** Copies a record in, waiting for room. False if the ring is closed. */
        public boolean add(Event event) {
            if (end + event.length() > slotBytes) {
                flush();
            }
            final UnsafeBuffer slot = claimed != null ? claimed : claim();
            if (slot == null) {
                return false;
            }
            if (end + event.length() > slot.capacity()) {
                slot.wrap(new byte[end + event.length()]);
            }
            event.copyTo(slot, end);
            end += event.length();
            return true;
        }

        public void flush() {
            if (claimed != null) {
                claimed.putInt(0, end);
                claimed = null;
                slots.publish(sequence);
            }
        }

        private @Nullable UnsafeBuffer claim() {
            end = FIRST_RECORD;
            whenFull.reset();
            while (!closed) {
                try {
                    sequence = slots.tryNext();
                    claimed = slots.get(sequence);
                    return claimed;
                } catch (InsufficientCapacityException full) {
                    whenFull.idle();
                }
            }
            return null;
        }
    }
}
