package io.reprise.cli;

import io.reprise.api.Json;
import io.reprise.core.spi.Shell;
import io.reprise.core.spi.Terminal;
import io.reprise.live.Operator;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "status",
        description = "Shows a live run's connection, positions, working orders and latency, without disturbing it.",
        footer = "%nExample:%n  reprise status runs/today")
@SuppressWarnings("NullAway.Init")
final class StatusCommand implements Runnable {
    private static final int SLOWEST_SHOWN = 3;

    @Parameters(paramLabel = "RUN", description = "The run's folder.")
    private Path run;

    @Option(names = "--json", description = "Prints one JSON object, with latencies in nanoseconds.")
    private boolean json;

    @Override
    public void run() {
        final Json status = Operator.of(run).status();
        if (json) {
            Console.OUT.println(status);
        } else if (status.has("strategy")) {
            print(status);
        } else {
            Console.OUT.println("The run is starting, or waiting for its platform.");
        }
    }

    private void print(Json status) {
        Console.OUT.println(
                status.get("strategy").asText() + (status.get("paper").asBoolean() ? ", on paper: " : ": ")
                        + status.get("state").asText() + (status.get("halted").asBoolean() ? ", halted" : "")
                        + ", as of " + status.get("statusAgeSeconds") + " s ago");
        if (status.has("successor")) {
            line("Successor", status.get("successor").asText());
        }
        final Json profit = status.get("netProfit");
        line("Net profit", profit.isNull() ? "too large to state" : Console.money(profit.asDecimal()));
        final Json positions = status.get("positions");
        final String held = positions.keys().stream()
                .filter(symbol -> positions.get(symbol).asDecimal().signum() != 0)
                .map(symbol -> positions.get(symbol) + " " + symbol)
                .collect(Collectors.joining(", "));
        line("Positions", held.isEmpty() ? "flat" : held);
        line("Working", Console.count(status.get("workingOrderCount").asLong(), "order"));
        status.get("workingOrders").elements().forEach(order -> line("", describe(order)));
        if (status.has("alarms")) {
            printVenues(status);
        }
        line("Last data", status.get("dataAgeSeconds").isNull() ? "none yet" : status.get("dataAgeSeconds") + " s ago");
        line("Ring depth", status.get("ringDepth").toString());
        if (status.has("journalBytes")) {
            line(
                    "Journal",
                    String.format(
                            Locale.ROOT,
                            "%s in %,.1f MB, %s, %s",
                            Console.count(status.get("events").asLong(), "record"),
                            status.get("journalBytes").asLong() / 1e6,
                            status.get("verifiedSeq").asLong() == 0
                                    ? "not verified"
                                    : "verified to " + status.get("verifiedSeq"),
                            status.get("snapshotSeq").asLong() == 0
                                    ? "no snapshot"
                                    : "snapshot at " + status.get("snapshotSeq")));
        }
        final Json latency = status.get("latency");
        final String percentiles = Stream.of("p50", "p99", "p999", "max")
                .map(name -> name.replace("999", "99.9") + " " + micros(latency.get(name)))
                .collect(Collectors.joining(", "));
        final long events = latency.get("events").asLong();
        line("Latency", percentiles + " over " + Console.count(events, "event"));
        final List<Json> slowest = status.get("slowest").elements();
        for (int i = 0; i < Math.min(SLOWEST_SHOWN, slowest.size()); i++) {
            final Json event = slowest.get(i);
            final String replay = Shell.command("replay", Shell.path(run), "--until", event.get("seq"));
            line(i == 0 ? "Slowest" : "", micros(event.get("nanos")) + ": " + replay);
        }
    }

    private static void printVenues(Json status) {
        if (status.get("foreignOrderCount").asLong() > 0) {
            line("Others'", Console.count(status.get("foreignOrderCount").asLong(), "order"));
            status.get("foreignOrders").elements().forEach(order -> line("", describeForeign(order)));
        }
        if (status.has("venues")) {
            lines(
                    "Venues",
                    status.get("venues").elements().stream()
                            .map(venue -> venue.get("name").asText() + ": "
                                    + venue.get("state").asText()));
        }
        if (!status.get("paper").asBoolean() && !status.get("positionsCompared").asBoolean()) {
            line("Reconciling", "the run's own orders and fills; positions are not compared");
        }
        final Json reasons = status.get("notTrading");
        lines(
                "Not trading",
                reasons.keys().stream()
                        .map(symbol -> symbol + ": " + reasons.get(symbol).asText()));
        lines(
                "Alarms",
                status.get("alarms").elements().stream()
                        .map(alarm -> alarm.get("time").asText() + " "
                                + alarm.get("text").asText()));
    }

    private static String describeForeign(Json order) {
        return Terminal.line(order.get("id").asText() + ": " + order.get("side").asText() + " " + order.get("quantity")
                + " " + order.get("symbol").asText()
                + (order.get("limit").isNull() ? "" : " at " + order.get("limit")));
    }

    /** Only the first has the label. */
    private static void lines(String label, Stream<String> values) {
        final List<String> all = values.toList();
        for (int i = 0; i < all.size(); i++) {
            line(i == 0 ? label : "", Terminal.line(all.get(i)));
        }
    }

    private static String micros(Json nanos) {
        return String.format(Locale.ROOT, "%,.1f µs", nanos.asLong() / 1e3);
    }

    private static String describe(Json order) {
        final String tag = order.get("tag").isText() ? order.get("tag").asText() : "";
        return order.get("order") + ": " + order.get("side").asText() + " " + order.get("quantity") + " "
                + order.get("symbol").asText() + ", "
                + order.get("type").asText().replace('_', ' ')
                + (order.get("stop").isNull() ? "" : " from " + order.get("stop"))
                + (order.get("limit").isNull() ? "" : " at " + order.get("limit"))
                + (order.get("accepted").asBoolean() ? ", " + order.get("filled") + " filled" : ", not yet accepted")
                + (tag.isEmpty() ? "" : ", tagged " + Terminal.line(tag));
    }

    private static void line(String label, String value) {
        Console.OUT.printf(Locale.ROOT, "  %-12s%s%n", label, value);
    }
}
