package io.reprise.replay.internal.text;

import io.reprise.api.Json;
import io.reprise.core.spi.time.Times;
import io.reprise.replay.spi.ReplayText;
import io.reprise.replay.spi.TextRows;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;

/** An order's story. */
public final class StoryText {
    private StoryText() {}

    public static String of(Json story) {
        final Json order = story.get("order");
        final TextRows lines = new TextRows()
                .line("Order " + order.get("order") + ": " + order.get("side").asText() + ' ' + order.get("quantity")
                        + ' '
                        + TextRows.value(order.get("symbol")) + ' '
                        + order.get("orderType").asText() + ", "
                        + story.get("status").asText())
                .row("caused by", TextRows.record(story.get("cause")));
        if (story.has("data") && !story.get("data").equals(story.get("cause"))) {
            lines.row("latest data", TextRows.record(story.get("data")));
        }
        if (story.has("state")) {
            moment(lines, story);
        }
        final Json risk = story.get("risk");
        lines.row(
                        "risk",
                        risk.get("passed").asBoolean()
                                ? "passed"
                                : "denied, " + risk.get("reason").asText() + ": "
                                        + risk.get("text").asText())
                .row("decision", TextRows.record(order))
                .rows(
                        "then",
                        story.get("reports").elements().stream()
                                .map(StoryText::report)
                                .toList());
        if (story.has("divergence")) {
            lines.line("")
                    .line("The replay diverged at record "
                            + story.get("divergence").get("seq")
                            + (story.has("state") ? "." : ", so this is only what the journal holds."));
            ReplayText.divergence(lines, story.get("divergence"));
        }
        return lines.toString();
    }

    private static void moment(TextRows lines, Json story) {
        final List<String> stack =
                story.get("stack").elements().stream().map(TextRows::value).toList();
        final Json state = story.get("state");
        lines.row("sent by", TextRows.caller(story)).rows("stack", stack.size() > 1 ? stack : List.of());
        ReplayText.account(lines, state)
                .members("series", state.get("series"))
                .members("plots", state.get("plots"))
                .members("fields", state.get("fields"))
                .rows(
                        "log",
                        story.get("log").elements().stream().map(Json::toString).toList());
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
