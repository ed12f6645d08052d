package io.reprise.replay.internal.text;

import io.reprise.api.Json;
import java.util.List;

/** Formats a replay's result and state for a person. */
public final class ReplayText {
    private ReplayText() {}

    public static String of(Json result) {
        final TextRows lines = new TextRows();
        final Json divergence = result.get("divergence");
        final String equal = TextRows.count(result.get("decisions").asLong(), "equal decision");
        if (result.has("fixed")) {
            lines.line("Fixed: the run threw "
                    + TextRows.value(divergence.get("recorded").get("exception")) + " on event "
                    + divergence.get("input") + " at " + divergence.get("time").asText()
                    + ", and this replay got past it, after " + equal + ".");
            lines.rows("instead", divergence.has("replayed") ? List.of(side(divergence.get("replayed"))) : List.of());
            changes(lines, divergence).line("The run ended there, so the journal has no more to try it on.");
            return snapshots(lines, result).toString();
        }
        if (divergence.isNull()) {
            identical(lines, result);
        } else {
            lines.line("Diverged at record " + divergence.get("seq") + ", "
                    + divergence.get("time").asText() + ", after " + equal + ".");
            divergence(lines, divergence);
        }
        snapshots(lines, result);
        return result.has("state")
                ? lines.line("").line(state(result.get("state"))).toString()
                : lines.toString();
    }

    public static String state(Json state) {
        final String heading = state.has("time")
                ? "After record " + state.get("seq") + ", " + state.get("time").asText() + ", interval "
                        + state.get("count") + ":"
                : "Before the first record:";
        return account(new TextRows().line(heading), state)
                .elements("timers", state.get("timers"), TextRows::brief)
                .members("series", state.get("series"))
                .members("plots", state.get("plots"))
                .members("fields", state.get("fields"))
                .toString();
    }

    public static TextRows account(TextRows lines, Json state) {
        final Json positions = state.get("positions");
        final List<String> open = positions.keys().stream()
                .filter(symbol -> positions.get(symbol).asDecimal().signum() != 0)
                .map(symbol -> TextRows.word(symbol) + ' ' + positions.get(symbol) + ", last price "
                        + state.get("prices").get(symbol))
                .toList();
        final String halted = state.get("halted").asBoolean() ? ", halted" : "";
        return lines.row("net profit", TextRows.money(state.get("netProfit")) + halted)
                .rows("positions", open.isEmpty() ? List.of("none") : open)
                .elements("working", state.get("orders"), TextRows::brief);
    }

    public static void divergence(TextRows lines, Json divergence) {
        lines.row("recorded", side(divergence.get("recorded")))
                .row("replayed", side(divergence.get("replayed")))
                .elements("before it", divergence.get("leadUp"), TextRows::record);
        changes(lines, divergence);
    }

    private static void identical(TextRows lines, Json result) {
        lines.line((result.has("finished") ? "Identical: " : "Identical so far: ")
                + TextRows.count(result.get("decisions").asLong(), "decision") + " in "
                + TextRows.count(result.get("events").asLong(), "event") + ", digest "
                + result.get("digest").asText());
        if (result.has("abandonedAt")) {
            lines.line("In the run, the strategy never returned from event " + result.get("abandonedAt")
                    + ", so the replay stops before it.");
        } else if (result.has("failure")) {
            lines.line("The strategy fails in the replay.");
        }
        if (result.has("finished") && !result.get("finished").asBoolean()) {
            lines.line("The journal has no end record: its run is still going, or was killed.");
        }
    }

    private static TextRows snapshots(TextRows lines, Json result) {
        if (result.has("from")) {
            lines.line(
                    result.get("from").asLong() == 0
                            ? "It began at the start, as there is no usable snapshot before that place."
                            : "It began at the snapshot at record " + result.get("from")
                                    + (result.has("divergence")
                                            ? ", which may be at fault."
                                            : ", and proves only what follows."));
        }
        if (result.has("snapshotsProved")) {
            final long failed = result.get("snapshotsFailed").asLong();
            lines.line(
                    "It proved " + TextRows.count(result.get("snapshotsProved").asLong(), "snapshot")
                            + (failed == 0 ? "." : ", and " + failed + " failed."));
        }
        return lines;
    }

    private static TextRows changes(TextRows lines, Json divergence) {
        final Json recorded = divergence.get("recorded");
        if (recorded.isObject() && recorded.get("exception").equals(Json.of(OutOfMemoryError.class.getName()))) {
            lines.row("memory", "the run's heap was full; a replay may have more room, so this proves no leak mended");
        } else if (divergence.get("changed").elements().isEmpty()) {
            lines.row("changed", "nothing, so the strategy depends on something outside its journal");
        }
        return lines.elements("changed", divergence.get("changed"), Json::asText);
    }

    private static String side(Json decision) {
        return decision.isNull() ? "nothing" : TextRows.brief(decision);
    }
}
