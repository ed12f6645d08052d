package io.reprise.simulator.internal;

import static io.reprise.simulator.internal.VenueDriver.NONE;
import static io.reprise.simulator.internal.VenueDriver.UNITS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.reprise.api.Json;
import io.reprise.codecs.ExecutionDecoder;
import io.reprise.codecs.SideCode;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.junit.jupiter.api.Test;

class BacktraderTest {
    private final Path shared = Path.of(System.getProperty("reprise.shared", "shared"));
    private final List<String> tags = new ArrayList<>();
    private final List<String> fills = new ArrayList<>();
    private final VenueDriver driver = new VenueDriver(VenueDriver.venue("{}"), this::record);

    @Test
    void shouldMatchBacktraderFillForFillOnSixHundredOrders() throws IOException {
        final Path bars = shared.resolve("data/bars/ORCL.csv");
        assumeTrue(Files.exists(bars), "the ORCL bars are not here");
        final Deque<Json> commands =
                new ArrayDeque<>(Files.readAllLines(shared.resolve("cases/ORCL-orders.jsonl")).stream()
                        .map(Json::parse)
                        .toList());
        driver.venue.define(VenueDriver.stream("ORCL", Times.DAY, StreamInfo.Content.BARS));

        for (String[] bar : rows(bars)) {
            driver.advance(Times.parse(bar[0]));
            driver.bar(
                    Times.parseFrom(bar[0]),
                    VenueDriver.units(bar[1]),
                    VenueDriver.units(bar[2]),
                    VenueDriver.units(bar[3]),
                    VenueDriver.units(bar[4]),
                    NONE);
            while (!commands.isEmpty() && commands.getFirst().get("at").asText().equals(bar[0])) {
                perform(commands.removeFirst());
            }
            driver.poll();
        }

        assertThat(tags).hasSize(600);
        assertThat(fills)
                .containsExactlyElementsOf(rows(shared.resolve("cases/expected/ORCL-orders.csv")).stream()
                        .map(row -> String.join(
                                " ", row[0], row[1], row[2], row[3], UNITS.format(VenueDriver.units(row[4]))))
                        .toList());
    }

    private void perform(Json command) {
        final String verb = command.get("do").asText();
        final String tag = command.get("tag").asText();
        if (verb.equals("cancel")) {
            driver.cancel(tags.indexOf(tag) + 1L, 1);
        } else {
            tags.add(tag);
            driver.send(
                    verb.equals("buy") ? 1 : -1,
                    number(command, "quantity"),
                    number(command, "limit"),
                    number(command, "stop"),
                    NONE);
        }
    }

    private void record(Event report) {
        if (report.type() == ExecutionDecoder.TEMPLATE_ID) {
            final ExecutionDecoder in = report.as(new ExecutionDecoder());
            fills.add(String.join(
                    " ",
                    Times.format(in.sourceTime()),
                    tags.get((int) in.order() - 1),
                    in.side() == SideCode.BUY ? "buy" : "sell",
                    UNITS.format(UNITS.of(in.quantity())),
                    UNITS.format(UNITS.of(in.price()))));
        }
    }

    private static long number(Json command, String key) {
        return command.has(key) ? VenueDriver.units(command.get(key).toString()) : NONE;
    }

    private static List<String[]> rows(Path file) throws IOException {
        return Files.readAllLines(file).stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .toList();
    }
}
