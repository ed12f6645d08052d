package io.reprise.live.internal.feed;

import io.reprise.core.spi.engine.Ring;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventQueue;
import java.util.function.Consumer;
import org.agrona.collections.LongArrayQueue;
import org.agrona.concurrent.SleepingIdleStrategy;

/**
 * The engine thread's input queue. Other threads publish to the ring. The engine thread would deadlock on a full ring,
 * so its own events go in a separate queue, each with the ring position that keeps the overall order.
 */
public final class Inbox {
    private static final int SLOT_BYTES = 256;
    private static final long FULL_SLEEP_NANOS = 50_000;

    private final EventQueue engineEvents = new EventQueue(SLOT_BYTES);
    private final EventQueue current = new EventQueue(SLOT_BYTES);
    private final LongArrayQueue ringPositions = new LongArrayQueue(-1);
    private final Consumer<Event> engine;
    private final Ring ring;
    private final Ring.Producer producer;
    private volatile Thread engineThread = Thread.currentThread();
    private boolean inRing;
    private long addedByEngine;
    private long takenFromEngine;

    /** Must be constructed on the engine thread. */
    public Inbox(int slots, Consumer<Event> engine) {
        this.engine = engine;
        ring = new Ring(slots, SLOT_BYTES, this::onRingRecord);
        producer = ring.producer(new SleepingIdleStrategy(FULL_SLEEP_NANOS));
    }

    /** Hands the engine the next record, and says whether there was one. */
    public boolean poll() {
        if (engineEvents.isEmpty() || ringPositions.peekLong() > ring.consumed()) {
            return ring.poll();
        }
        ringPositions.pollLong();
        // The engine gets a copy, since handling the event may add to the queue and overwrite it.
        current.add(engineEvents.remove());
        engine.accept(current.remove());
        takenFromEngine++;
        return true;
    }

    /** Makes the caller the engine thread, and drops the record that a {@link #poll} began and will never finish. */
    public void resumeHere() {
        engineThread = Thread.currentThread();
        takenFromEngine = addedByEngine - ringPositions.size();
        if (inRing) {
            inRing = false;
            ring.skip();
        }
    }

    public long depth() {
        return ring.depth() + ringPositions.size();
    }

    /** How many records have ever arrived. */
    public long received() {
        return ring.claimed() + addedByEngine;
    }

    /** How many of those the engine has finished with. */
    public long handled() {
        return ring.consumed() + takenFromEngine;
    }

    /** Frees any thread that waits for room. */
    public void close() {
        ring.close();
    }

    private void onRingRecord(Event record) {
        inRing = true;
        engine.accept(record);
        inRing = false;
    }

    boolean isEngineThread() {
        return Thread.currentThread().equals(engineThread);
    }

    void addFromEngine(Event event) {
        engineEvents.add(event);
        addedByEngine++;
        ringPositions.addLong(ring.claimed());
    }

    /** Called by one thread at a time, and never by the engine thread. */
    void publish(Event event) {
        producer.add(event);
        producer.flush();
    }
}
