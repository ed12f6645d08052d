package io.reprise.report.internal.measure;

import io.reprise.api.EndType;
import io.reprise.api.Json;
import io.reprise.report.Metric;
import io.reprise.report.RunWarning;
import io.reprise.report.Summary;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** @param run the run's folder, or null if it has none */
public record RunSummary(
        @Nullable String run,
        String strategy,
        @Nullable EndType endType,
        Instant firstTime,
        Instant lastTime,
        long bars,
        long events,
        long orders,
        long rejectedOrders,
        long fills,
        long ambiguousBars,
        Map<String, BigDecimal> positions,
        String digest,
        RunMetrics metrics,
        BigDecimal transfers,
        BigDecimal otherProfit,
        Map<String, BigDecimal> unvaluedFees)
        implements Summary {

    @Override
    public BigDecimal netProfit() {
        return metrics.values().amount(Metric.NET_PROFIT);
    }

    @Override
    public BigDecimal fees() {
        return metrics.values().amount(Metric.FEES);
    }

    @Override
    public List<RunWarning> warnings() {
        return metrics.warningsByRun().get(0);
    }

    @Override
    public String currency() {
        return metrics.currency();
    }

    @Override
    public Json toJson() {
        final Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("run", run);
        json.put("strategy", strategy);
        json.put("endType", endType);
        json.put("firstTime", firstTime);
        json.put("lastTime", lastTime);
        json.put("bars", bars);
        json.put("events", events);
        json.put("orders", orders);
        json.put("rejectedOrders", rejectedOrders);
        json.put("fills", fills);
        json.put("ambiguousBars", ambiguousBars);
        json.put("currency", currency());
        json.put("netProfit", netProfit());
        json.put("fees", fees());
        if (transfers.signum() != 0) {
            json.put("transfers", transfers);
        }
        if (otherProfit.signum() != 0) {
            json.put("otherProfit", otherProfit);
        }
        if (!unvaluedFees.isEmpty()) {
            json.put("unvaluedFees", unvaluedFees);
        }
        json.put("positions", positions);
        json.put("digest", digest);
        json.put("warnings", warnings().stream().map(RunWarning::toJson).toList());
        json.put("metrics", metrics.toJson());
        return Json.of(json);
    }

    @Override
    public String toString() {
        return toJson().toString();
    }
}
