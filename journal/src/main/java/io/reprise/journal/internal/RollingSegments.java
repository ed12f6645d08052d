package io.reprise.journal.internal;

import io.reprise.journal.spi.SegmentSettings;
import java.io.IOException;
import java.util.function.Consumer;
import org.agrona.CloseHelper;

/**
 * A live run's journal, as its writer's thread sees it. That thread only appends, and steps to a segment that the
 * {@link Housekeeper} has made ready. It allocates or prepares for itself only if the housekeeper has fallen far behind.
 */
public final class RollingSegments implements DocumentLog {
    /** While the disk gives no space, it is asked again after this many bytes. */
    private static final long BYTES_BETWEEN_ATTEMPTS = 64 << 10;

    private final SegmentSettings settings;
    private final Consumer<String> warnings;
    private final Housekeeper housekeeper;
    private OpenSegment segment;
    private long sequence;
    private long hash;
    private long time;

    /** Up to this position there is room, and no roll is due. */
    private long clearUntil;

    private long nextAttemptAt;
    private boolean nearlyFull;

    /** Begins a segment. Warnings are given on the writer's thread. */
    public RollingSegments(JournalFiles files, Boundary start, SegmentSettings settings, Consumer<String> warnings)
            throws IOException {
        this.settings = settings;
        this.warnings = warnings;
        sequence = start.sequence();
        hash = start.hash();
        time = start.time();
        segment = OpenSegment.create(files, start.segment(), settings.appenders(), settings.reserveBytes());
        try {
            segment.append(DocumentFormat.START, start);
            housekeeper = new Housekeeper(files, settings, segment);
        } catch (IOException e) {
            CloseHelper.quietClose(segment);
            throw e;
        }
        segment.pretouch();
        housekeeper.start();
    }

    @Override
    public void commit(byte[] document, int length, long sequence, long hash, long time) throws IOException {
        final int needed = QueueFile.framed(length);
        if (segment.position() + needed > clearUntil || housekeeper.wantsAttention()) {
            attend(needed);
        }
        segment.append(document, length, sequence);
        this.sequence = sequence;
        this.hash = hash;
        this.time = time;
    }

    @Override
    public void force() throws IOException {
        housekeeper.force();
    }

    public boolean isNearlyFull() {
        return nearlyFull;
    }

    public long segment() {
        return segment.number;
    }

    public Housekeeper housekeeper() {
        return housekeeper;
    }

    @Override
    public void close() throws IOException {
        try (housekeeper) {
            housekeeper.stop();
            segment.append(DocumentFormat.END, boundary());
            housekeeper.finish();
            housekeeper.report(warnings);
        }
    }

    private void attend(int needed) throws IOException {
        housekeeper.report(warnings);
        if (segment.position() >= nextAttemptAt || segment.room() < needed) {
            doWhatIsOverdue(needed);
        }
        final OpenSegment next = segment.next;
        if (next != null
                && (nearlyFull || housekeeper.isNewDay() || segment.position() + needed > settings.segmentBytes())) {
            roll(next);
        }
        if (segment.room() < needed) {
            // Only then, since it waits for any allocation of the housekeeper's.
            segment.allocate(needed);
        }
        final long rollAt = segment.position() < settings.segmentBytes() ? settings.segmentBytes() : 0;
        clearUntil = housekeeper.isNewDay()
                ? 0
                : Math.min(rollAt, segment.position() + segment.room() - settings.reserveBytes());
    }

    private void doWhatIsOverdue(int needed) {
        try {
            nearlyFull = segment.room() - needed < settings.reserveBytes();
            if (nearlyFull) {
                segment.allocate(needed + settings.reserveBytes() * 5 / 4);
                nearlyFull = false;
            }
            if (segment.position() / 2 >= settings.segmentBytes()) {
                housekeeper.prepareAfter(segment);
            }
        } catch (IOException noSpace) {
            nextAttemptAt = segment.position() + Math.min(BYTES_BETWEEN_ATTEMPTS, settings.reserveBytes() / 8);
        }
    }

    private void roll(OpenSegment next) throws IOException {
        final Boundary boundary = boundary();
        segment.append(DocumentFormat.END, boundary);
        next.append(DocumentFormat.START, boundary);
        segment = next;
        nearlyFull = false;
        nextAttemptAt = 0;
        housekeeper.onRolled(next);
    }

    private Boundary boundary() {
        return new Boundary(segment.number + 1, sequence, hash, time);
    }
}
