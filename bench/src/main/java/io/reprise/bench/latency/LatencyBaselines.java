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
    static LatencyHistograms hopAndAppend(SendSchedule schedule, Path folder) {
        final RingBuffer<long[]> ring = RingBuffer.createSingleProducer(
                () -> new long[EVENT_BYTES / Long.BYTES], SLOTS, new BusySpinWaitStrategy());
        final EventPoller<long[]> poller = ring.newPoller();
        ring.addGatingSequences(poller.getSequence());
        final LatencyHistograms timings = new LatencyHistograms();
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
                if (index >= schedule.warmUp) {
                    LatencyHistograms.record(timings.total(), done - event[0]);
                    LatencyHistograms.record(timings.service(), done - taken);
                }
                return true;
            };
            final Thread producer = new Thread(() -> publish(schedule, ring), "floor-producer");
            producer.setDaemon(true);
            producer.start();
            while (poller.getSequence().get() < schedule.count - 1) {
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
    static Histogram jitter(SendSchedule schedule) {
        final Histogram late = LatencyHistograms.histogram();
        final Runnable waitForEach = () -> {
            schedule.startAt(System.nanoTime());
            for (long index = 0; index < schedule.count; index++) {
                schedule.await(index);
                if (index >= schedule.warmUp) {
                    LatencyHistograms.record(late, System.nanoTime() - schedule.intended(index));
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

    private static void publish(SendSchedule schedule, RingBuffer<long[]> ring) {
        schedule.startAt(System.nanoTime());
        for (long index = 0; index < schedule.count; index++) {
            schedule.await(index);
            final long sequence = ring.next();
            Arrays.fill(ring.get(sequence), schedule.intended(index));
            ring.publish(sequence);
        }
    }
}
