package io.reprise.replay.internal.compare;

import io.reprise.journal.spi.JournalReader;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Reads two runs side by side, by their data's time. A strategy can have millions of orders denied, and they make no profit. So
 * once there have been many, the further ones are paired as they are read, and only counted.
 */
public final class ComparedRuns {
    /** How many denied orders are held, from both runs together. */
    public static final int HELD_DENIALS = 10_000;

    private final ComparedRun a;
    private final ComparedRun b;
    private long denials;
    private long pairedDenials;

    private ComparedRuns(ComparedRun a, ComparedRun b) {
        this.a = a;
        this.b = b;
    }

    public static ComparedRuns read(Path first, Path second) {
        try (JournalReader inA = JournalReader.open(first);
                JournalReader inB = JournalReader.open(second)) {
            final ComparedRun a = ComparedRun.open(first, inA);
            final ComparedRun b = ComparedRun.open(second, inB);
            final ComparedRuns runs = new ComparedRuns(a, b);
            while (a.hasMore() || b.hasMore()) {
                final long time = Math.min(a.nextTime(), b.nextTime());
                runs.onInstant(a.readThrough(time, inA), b.readThrough(time, inB));
            }
            return runs;
        }
    }

    public ComparedRun a() {
        return a;
    }

    public ComparedRun b() {
        return b;
    }

    /** How many pairs there are among the orders that the runs have left out. */
    public long pairedDenials() {
        return pairedDenials;
    }

    private void onInstant(List<ComparedOrder> ofA, List<ComparedOrder> ofB) {
        if (ofA.isEmpty() && ofB.isEmpty()) {
            return;
        }
        if (denials < HELD_DENIALS) {
            denials += Stream.concat(ofA.stream(), ofB.stream())
                    .filter(order -> order.denied)
                    .count();
            return;
        }
        for (OrderPair pair : OrderPairing.of(ofA, ofB, 0)) {
            final ComparedOrder inA = pair.a();
            final ComparedOrder inB = pair.b();
            if ((inA == null || inA.denied) && (inB == null || inB.denied)) {
                Optional.ofNullable(inA).ifPresent(a::leaveOut);
                Optional.ofNullable(inB).ifPresent(b::leaveOut);
                pairedDenials += inA != null && inB != null ? 1 : 0;
            }
        }
    }
}
