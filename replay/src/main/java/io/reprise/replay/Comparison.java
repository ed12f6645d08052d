package io.reprise.replay;

import io.reprise.api.Json;
import io.reprise.core.BadInputException;
import io.reprise.core.JournalException;
import io.reprise.core.spi.JvmFlags;
import io.reprise.replay.internal.JsonBuilder;
import io.reprise.replay.internal.compare.ComparedRun;
import io.reprise.replay.internal.compare.ComparedRuns;
import io.reprise.replay.internal.compare.OrderPair;
import io.reprise.replay.internal.compare.OrderPairing;
import io.reprise.replay.internal.compare.ProfitAttribution;
import io.reprise.replay.internal.text.ComparisonText;
import io.reprise.replay.internal.text.TextRows;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Why one run made more or less than another. It pairs their orders, and splits the second's net profit less the
 * first's into four parts, which sum to it exactly. It reads the two journals, and runs no strategy.
 */
public final class Comparison {
    private static final Duration DEFAULT_TOLERANCE = Duration.ofSeconds(1);

    private final ComparedRun a;
    private final ComparedRun b;
    private final List<OrderPair> pairs;
    private final long pairedDenials;
    private final ProfitAttribution attribution;

    private Comparison(ComparedRuns runs, long tolerance) {
        a = runs.a();
        b = runs.b();
        pairedDenials = runs.pairedDenials();
        if (!a.currency().equals(b.currency())) {
            throw new BadInputException(a.run() + " keeps its account in " + a.currency() + " and " + b.run() + " in "
                    + b.currency() + ", so their profits cannot be compared; run both with one account.currency");
        }

        pairs = OrderPairing.of(a.orders(), b.orders(), tolerance);
        attribution = new ProfitAttribution(a, b, pairs);
    }

    /**
     * Compares two runs' folders.
     *
     * @throws BadInputException if one is not a run's or has been pruned, or their currencies differ
     * @throws JournalException if a journal is damaged
     */
    public static Comparison of(Path a, Path b) {
        return of(a, b, DEFAULT_TOLERANCE);
    }

    /** @param tolerance how far apart, by the data's time, two orders may be and still be one decision; 1 s by default */
    public static Comparison of(Path a, Path b, Duration tolerance) {
        JvmFlags.require();
        return new Comparison(ComparedRuns.read(a, b), TimeUnit.NANOSECONDS.convert(tolerance));
    }

    /** The second run's net profit less the first's. */
    public BigDecimal difference() {
        return b.netProfit().subtract(a.netProfit());
    }

    /** From what both runs filled, at other prices. It takes in any difference in their last prices, and rounding. */
    public BigDecimal price() {
        return difference().subtract(fees()).subtract(missedFills()).subtract(differentDecisions());
    }

    /** Negative if the second run paid more. Interest and other income that belongs to no position count against fees. */
    public BigDecimal fees() {
        return a.fees().subtract(a.otherIncome()).subtract(b.fees().subtract(b.otherIncome()));
    }

    /** From what both runs ordered and only one filled, until their positions agreed again. */
    public BigDecimal missedFills() {
        return attribution.missedFills();
    }

    /** From what only one run ordered, or opened with, until their positions agreed again. */
    public BigDecimal differentDecisions() {
        return attribution.differentDecisions();
    }

    /** What makes the comparison less than fair: an unfinished journal, data of different spans, or different rules. */
    public List<String> warnings() {
        final List<String> warnings = new ArrayList<>();
        Stream.of(a, b)
                .filter(run -> !run.isFinished())
                .forEach(run -> warnings.add(run.run() + " has no end record: it is still going, or was killed"));
        if (!a.dataSpan().equals(b.dataSpan())) {
            warnings.add("the runs' data differ: " + a.run() + " has " + a.dataSpan() + ", and " + b.run() + " "
                    + b.dataSpan());
        }
        if (a.rulesVersion() != b.rulesVersion()) {
            warnings.add("the runs' rules differ: " + a.run() + " has version " + a.rulesVersion() + ", and " + b.run()
                    + " version " + b.rulesVersion());
        }
        if (a.leftOut() + b.leftOut() > 0) {
            warnings.add("the runs have over " + TextRows.count(ComparedRuns.HELD_DENIALS, "denied order")
                    + "; the later ones are counted but not listed, and pair only if they followed the same data");
        }
        return warnings;
    }

    /** The runs, the difference and its parts, counts of the {@code orders}, and the {@code pairs} that differ. */
    public Json toJson() {
        final Json orders = new JsonBuilder()
                .put("paired", count(pair -> pair.a() != null && pair.b() != null) + pairedDenials)
                .put("onlyA", count(pair -> pair.b() == null) + a.leftOut() - pairedDenials)
                .put("onlyB", count(pair -> pair.a() == null) + b.leftOut() - pairedDenials)
                .toJson();
        final Stream<OrderPair> differing = pairs.stream().filter(OrderPair::differs);
        return new JsonBuilder()
                .put("a", a.toJson())
                .put("b", b.toJson())
                .put("currency", a.currency())
                .put("difference", difference())
                .put("price", price())
                .put("fees", fees())
                .put("missedFills", missedFills())
                .put("differentDecisions", differentDecisions())
                .put("orders", orders)
                .put("pairs", differing.map(OrderPair::toJson).toList())
                .toJson();
    }

    /** The comparison for a person, on several lines. */
    @Override
    public String toString() {
        return ComparisonText.of(toJson());
    }

    private long count(Predicate<OrderPair> kind) {
        return pairs.stream().filter(kind).count();
    }
}
