package io.reprise.live.internal.feed;

import io.reprise.core.spi.engine.Ring;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventQueue;
import java.util.function.Consumer;
import org.agrona.collections.LongArrayQueue;
import org.agrona.concurrent.SleepingIdleStrategy;

/**
 * All that is on its way to the engine thread, in one order. Other threads use the ring. The engine thread would wait
 * for ever on a full ring, so what it adds itself is kept aside, with its place among the ring's slots.
 */
public final class Inbox {
    private static final int SLOT_BYTES = 256;
    private static final long FULL_SLEEP_NANOS = 50_000;

    private final EventQueue own = new EventQueue(SLOT_BYTES);
    private final EventQueue inHand = new EventQueue(SLOT_BYTES);
    private final LongArrayQueue places = new LongArrayQueue(-1);
    private final Thread engineThread = Thread.currentThread();
    private final Consumer<Event> engine;
    private final Ring ring;
    private final Ring.Producer producer;

    /** Made on the engine thread. */
    public Inbox(int slots, Consumer<Event> engine) {
        this.engine = engine;
        ring = new Ring(slots, SLOT_BYTES, engine);
        producer = ring.producer(new SleepingIdleStrategy(FULL_SLEEP_NANOS));
    }

    /** Hands the engine the next record, and says whether there was one. */
    public boolean poll() {
        if (own.isEmpty() || places.peekLong() > ring.consumed()) {
            return ring.poll();
        }
        places.pollLong();
        // A copy, since handling it may add more.
        inHand.add(own.remove());
        engine.accept(inHand.remove());
        return true;
    }

    public long depth() {
        return ring.depth() + places.size();
    }

    /** Frees any thread that waits for room. */
    public void close() {
        ring.close();
    }

    boolean isEngineThread() {
        return Thread.currentThread().equals(engineThread);
    }

    void addOwn(Event event) {
        own.add(event);
        places.addLong(ring.claimed());
    }

    /** For one other thread at a time. */
    void publish(Event event) {
        producer.add(event);
        producer.flush();
    }
}
