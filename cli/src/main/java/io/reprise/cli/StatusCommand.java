package io.reprise.cli;

import io.reprise.api.Json;
import io.reprise.core.spi.Shell;
import io.reprise.live.Operator;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "status",
        description = "Shows a live run's connection, positions, working orders and latency, without disturbing it.",
        footer = "%nExample:%n  reprise status runs/today")
@SuppressWarnings("NullAway.Init")
final class StatusCommand implements Callable<Integer> {
    private static final int SLOWEST_SHOWN = 3;

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "RUN", description = "The run's folder.")
    private Path run;

    @Option(names = "--json", description = "Prints one JSON object, with latencies in nanoseconds.")
    private boolean json;

    @Override
    public Integer call() {
        final Json status = Operator.of(run).status();
        final PrintWriter out = spec.commandLine().getOut();
        if (json) {
            out.println(status);
        } else if (status.has("strategy")) {
            print(status, out);
        } else {
            out.println("The run is starting, or waiting for its platform.");
        }
        return 0;
    }

    private void print(Json status, PrintWriter out) {
        out.println(status.get("strategy").asText() + (status.get("paper").asBoolean() ? ", on paper: " : ": ")
                + status.get("state").asText() + (status.get("halted").asBoolean() ? ", halted" : "")
                + ", as of " + status.get("statusAgeSeconds") + " s ago");
        final Json profit = status.get("netProfit");
        line(out, "Net profit", profit.isNull() ? "too large to state" : Console.money(profit.asDecimal()));
        final Json positions = status.get("positions");
        final String held = positions.keys().stream()
                .filter(symbol -> positions.get(symbol).asDecimal().signum() != 0)
                .map(symbol -> positions.get(symbol) + " " + symbol)
                .collect(Collectors.joining(", "));
        line(out, "Positions", held.isEmpty() ? "flat" : held);
        line(out, "Working", Console.count(status.get("workingOrderCount").asLong(), "order"));
        status.get("workingOrders").elements().forEach(order -> line(out, "", describe(order)));
        line(
                out,
                "Last data",
                status.get("dataAgeSeconds").isNull() ? "none yet" : status.get("dataAgeSeconds") + " s ago");
        line(out, "Ring depth", status.get("ringDepth").toString());
        final Json latency = status.get("latency");
        line(
                out,
                "Latency",
                Stream.of("p50", "p99", "p999", "max")
                                .map(name -> name.replace("999", "99.9") + " " + micros(latency.get(name)))
                                .collect(Collectors.joining(", "))
                        + " over " + Console.count(latency.get("events").asLong(), "event"));
        final List<Json> slowest = status.get("slowest").elements();
        for (int i = 0; i < Math.min(SLOWEST_SHOWN, slowest.size()); i++) {
            line(
                    out,
                    i == 0 ? "Slowest" : "",
                    micros(slowest.get(i).get("nanos")) + ": "
                            + Shell.command(
                                    "replay",
                                    Shell.path(run),
                                    "--until",
                                    slowest.get(i).get("seq")));
        }
    }

    private static String micros(Json nanos) {
        return String.format(Locale.ROOT, "%,.1f µs", nanos.asLong() / 1e3);
    }

    private static String describe(Json order) {
        return order.get("order") + ": " + order.get("side").asText() + " " + order.get("quantity") + " "
                + order.get("symbol").asText() + ", "
                + order.get("type").asText().replace('_', ' ')
                + (order.get("stop").isNull() ? "" : " from " + order.get("stop"))
                + (order.get("limit").isNull() ? "" : " at " + order.get("limit"))
                + (order.get("accepted").asBoolean() ? ", " + order.get("filled") + " filled" : ", not yet accepted");
    }

    private static void line(PrintWriter out, String label, String value) {
        out.printf(Locale.ROOT, "  %-12s%s%n", label, value);
    }
}
