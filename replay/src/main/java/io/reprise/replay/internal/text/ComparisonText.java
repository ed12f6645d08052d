package io.reprise.replay.internal.text;

import io.reprise.api.Json;
import java.util.List;
import java.util.Locale;

/** Formats the comparison of two runs for a person. */
public final class ComparisonText {
    private static final int PAIRS_SHOWN = 5;

    private ComparisonText() {}

    public static String of(Json comparison) {
        final Json orders = comparison.get("orders");
        final List<Json> pairs = comparison.get("pairs").elements();
        final TextRows lines = new TextRows()
                .line("A: " + run(comparison.get("a")))
                .line("B: " + run(comparison.get("b")))
                .line("")
                .line(part("Price", comparison.get("price")))
                .line(part("Fees", comparison.get("fees")))
                .line(part("Missed fills", comparison.get("missedFills")))
                .line(part("Different decisions", comparison.get("differentDecisions")))
                .line(part("B less A", comparison.get("difference")) + ' ' + TextRows.value(comparison.get("currency")))
                .line("")
                .line("Orders: " + orders.get("paired") + " paired, " + orders.get("onlyA") + " only in A, "
                        + orders.get("onlyB") + " only in B. "
                        + (pairs.isEmpty() ? "None differs." : "The first that differ:"));
        for (Json pair : pairs.subList(0, Math.min(PAIRS_SHOWN, pairs.size()))) {
            lines.line("  " + pair.get("side").asText() + ' ' + TextRows.value(pair.get("symbol")) + ' '
                            + pair.get("orderType").asText())
                    .line("    A: " + order(pair.get("a")))
                    .line("    B: " + order(pair.get("b")));
        }
        if (pairs.size() > PAIRS_SHOWN) {
            lines.line("  and " + (pairs.size() - PAIRS_SHOWN) + " more; see --json");
        }
        return lines.toString();
    }

    private static String run(Json run) {
        return TextRows.value(run.get("run")) + ", " + TextRows.value(run.get("strategy")) + ", "
                + run.get("mode").asText().toLowerCase(Locale.ROOT) + ": net profit "
                + TextRows.money(run.get("netProfit")) + ", "
                + TextRows.count(run.get("orders").asLong(), "order") + ", "
                + TextRows.count(run.get("fills").asLong(), "fill");
    }

    private static String part(String name, Json amount) {
        return String.format(Locale.ROOT, "  %-20s%16s", name, TextRows.money(amount));
    }

    private static String order(Json order) {
        if (order.isNull()) {
            return "no such order";
        }
        final String status = order.get("status").asText();
        return "order " + order.get("order") + " at " + order.get("time").asText()
                + ", filled " + order.get("filled") + " of " + order.get("quantity")
                + (order.has("averagePrice") ? " at " + order.get("averagePrice") : "")
                + (order.get("fees").asDecimal().signum() == 0 ? "" : ", fees " + order.get("fees"))
                + (status.equals("FILLED") ? "" : ", " + status);
    }
}
