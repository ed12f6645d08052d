package io.reprise.bench.latency;

import com.lmax.disruptor.BusySpinWaitStrategy;
import com.lmax.disruptor.EventPoller;
import com.lmax.disruptor.RingBuffer;
import io.reprise.core.BadInputException;
import java.nio.file.Path;
import java.util.Arrays;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.queue.ChronicleQueue;
import net.openhft.chronicle.queue.ExcerptAppender;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueueBuilder;
import org.HdrHistogram.Histogram;

/** The two baselines of a latency run: the floor that Disruptor and Chronicle set, and the machine's own jitter. */
final class LatencyBaselines {
    private static final int EVENT_BYTES = 64;
    private static final int SLOTS = 4096;

    private LatencyBaselines() {}

    /** A busy-spin Disruptor hop and one plain append of 64 bytes, with no pages touched ahead. */
    static Timings hopAndAppend(Timetable timetable, Path folder) {
        final RingBuffer<long[]> ring = RingBuffer.createSingleProducer(
                () -> new long[EVENT_BYTES / Long.BYTES], SLOTS, new BusySpinWaitStrategy());
        final EventPoller<long[]> poller = ring.newPoller();
        ring.addGatingSequences(poller.getSequence());
        final Timings timings = new Timings();
        final Bytes<Void> document = Bytes.allocateElasticDirect(EVENT_BYTES);
        try (ChronicleQueue queue = SingleChronicleQueueBuilder.binary(folder)
                        .timeProvider(() -> 0L)
                        .build();
                ExcerptAppender appender = queue.createAppender()) {
            final EventPoller.Handler<long[]> handler = (event, index, endOfBatch) -> {
                final long taken = System.nanoTime();
                document.clear();
                for (long word : event) {
                    document.writeLong(word);
                }
                appender.writeBytes(document);
                final long done = System.nanoTime();
                if (index >= timetable.warmUp()) {
                    Timings.record(timings.total(), done - event[0]);
                    Timings.record(timings.service(), done - taken);
                }
                return true;
            };
            final Thread producer = new Thread(() -> publish(timetable, ring), "floor-producer");
            producer.setDaemon(true);
            producer.start();
            while (poller.getSequence().get() < timetable.count() - 1) {
                if (poller.poll(handler) != EventPoller.PollState.PROCESSING) {
                    Thread.onSpinWait();
                }
            }
        } catch (Exception e) {
            throw new BadInputException("the floor cannot be measured in " + folder + ": " + e, e);
        } finally {
            document.releaseLast();
        }
        return timings;
    }

    /** How late a thread is that only waits for each event's time, while another spins as the engine would. */
    static Histogram jitter(Timetable timetable) {
        final Histogram late = Timings.histogram();
        final Runnable waitForEach = () -> {
            timetable.startAt(System.nanoTime());
            for (long index = 0; index < timetable.count(); index++) {
                timetable.await(index);
                if (index >= timetable.warmUp()) {
                    Timings.record(late, System.nanoTime() - timetable.intended(index));
                }
            }
        };
        final Thread waiter = new Thread(waitForEach, "jitter");
        waiter.start();
        while (waiter.isAlive()) {
            Thread.onSpinWait();
        }
        return late;
    }

    private static void publish(Timetable timetable, RingBuffer<long[]> ring) {
        timetable.startAt(System.nanoTime());
        for (long index = 0; index < timetable.count(); index++) {
            timetable.await(index);
            final long sequence = ring.next();
            Arrays.fill(ring.get(sequence), timetable.intended(index));
            ring.publish(sequence);
        }
    }
}
