package io.reprise.replay.internal.text;

import io.reprise.api.Json;
import io.reprise.core.spi.time.Times;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;

/** Formats the explanation of an order for a person. */
public final class ExplanationText {
    private ExplanationText() {}

    public static String of(Json explanation) {
        final Json order = explanation.get("order");
        final TextRows lines = new TextRows()
                .line("Order " + order.get("order") + ": " + order.get("side").asText() + ' ' + order.get("quantity")
                        + ' '
                        + TextRows.value(order.get("symbol")) + ' '
                        + order.get("orderType").asText()
                        + (explanation.get("reduceOnly").asBoolean() ? ", reduce-only, " : ", ")
                        + explanation.get("status").asText())
                .row("caused by", TextRows.record(explanation.get("cause")));
        if (explanation.has("data") && !explanation.get("data").equals(explanation.get("cause"))) {
            lines.row("latest data", TextRows.record(explanation.get("data")));
        }
        if (explanation.has("state")) {
            addStrategyState(lines, explanation);
        }
        final Json risk = explanation.get("risk");
        final String verdict = risk.get("passed").asBoolean()
                ? "passed"
                : "denied, " + risk.get("reason").asText() + ": "
                        + risk.get("text").asText();
        lines.row("risk", verdict)
                .row("decision", TextRows.record(order))
                .elements("then", explanation.get("reports"), ExplanationText::report);
        if (explanation.has("searchedThrough")) {
            final long next = explanation.get("searchedThrough").asLong() + 1;
            lines.line("The journal from record " + next + " on was not searched for late reports; `journal RUN --from "
                    + next + " --type Execution,ExecutionCorrected` lists any.");
        }
        if (explanation.has("divergence")) {
            lines.line("")
                    .line("The replay diverged at record "
                            + explanation.get("divergence").get("seq")
                            + (explanation.has("state") ? "." : ", so this is only what the journal holds."));
            ReplayText.divergence(lines, explanation.get("divergence"));
        }
        return lines.toString();
    }

    private static void addStrategyState(TextRows lines, Json explanation) {
        final List<String> stack = explanation.get("stack").elements().stream()
                .map(TextRows::value)
                .toList();
        final Json state = explanation.get("state");
        lines.row("sent by", TextRows.caller(explanation)).rows("stack", stack.size() > 1 ? stack : List.of());
        ReplayText.account(lines, state)
                .members(
                        "series",
                        state.get("series"),
                        state.get("ownSeriesCount").asInt())
                .members("plots", state.get("plots"))
                .members("fields", state.get("fields"))
                .elements("log", explanation.get("log"), Json::toString);
    }

    private static String report(Json report) {
        final long nanos = report.get("delayNanos").asLong();
        return String.format(Locale.ROOT, "+%-9s %s", delay(nanos), TextRows.record(report));
    }

    private static String delay(long nanos) {
        final long[] sizes = {Times.DAY, 3_600 * Times.SECOND, 60 * Times.SECOND, Times.SECOND, 1_000_000, 1_000};
        final List<String> units = List.of("d", "h", "m", "s", "ms", "us");
        for (int i = 0; i < sizes.length; i++) {
            if (nanos >= sizes[i]) {
                final BigDecimal amount =
                        BigDecimal.valueOf(nanos).divide(BigDecimal.valueOf(sizes[i]), 3, RoundingMode.DOWN);
                return amount.stripTrailingZeros().toPlainString() + units.get(i);
            }
        }
        return nanos + "ns";
    }
}
