package io.reprise.bench;

import java.nio.file.Path;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.queue.ChronicleQueue;
import net.openhft.chronicle.queue.ExcerptAppender;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueueBuilder;
import org.agrona.concurrent.UnsafeBuffer;

/** The "floor" figure: Chronicle alone, appending events of 64 bytes, 256 to a document, with no pages touched ahead. */
final class ChronicleBaseline {
    private static final int EVENT_BYTES = 64;
    private static final int EVENTS_PER_DOCUMENT = 256;

    private ChronicleBaseline() {}

    static void run(Path directory, int events) {
        final UnsafeBuffer batch = new UnsafeBuffer(new byte[EVENT_BYTES * EVENTS_PER_DOCUMENT]);
        final Bytes<byte[]> document = Bytes.wrapForRead(batch.byteArray());
        try (ChronicleQueue queue = SingleChronicleQueueBuilder.binary(directory)
                        .timeProvider(() -> 0L)
                        .build();
                ExcerptAppender appender = queue.createAppender()) {
            for (int event = 0; event < events; event++) {
                final int place = event % EVENTS_PER_DOCUMENT;
                batch.putLong(place * EVENT_BYTES, event);
                if (place == EVENTS_PER_DOCUMENT - 1 || event == events - 1) {
                    appender.writeBytes(document.readPositionRemaining(0, (place + 1L) * EVENT_BYTES));
                }
            }
        }
    }
}
