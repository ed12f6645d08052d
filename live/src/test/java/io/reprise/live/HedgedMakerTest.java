package io.reprise.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Json;
import io.reprise.data.MarketData;
import io.reprise.replay.StrategyCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The example that quotes at one venue and hedges at another, against two servers. */
class HedgedMakerTest extends SocketFixture {
    /** The hedge is at 100, so the quotes are 99 and 101. Each bar of the quoted market reaches the bid, and none the ask. */
    @Test
    void shouldHedgeEachFillAndWithdrawItsQuotesWhenTheHedgeVenueDies() throws IOException {
        RunningServer hedging = serve("hedging", "100,100,100,100");
        RunningServer quoting = serve("quoting", "100,100,98,100");
        server = quoting;
        FaultInjectingPlatform toQuoting = tap();
        Live maker = Live.in(run())
                .platform("quoting", toQuoting)
                .platform("hedging", new SocketPlatform("127.0.0.1", hedging.port()));
        RunningLive run = keep(new RunningLive(
                run(),
                maker,
                toQuoting,
                live -> live.strategy(StrategyCode.find("hedged-maker"))
                        .symbol("quoting:X")
                        .symbol("hedging:X")
                        .arg("edge", 0.01)
                        .arg("maxPosition", 3)
                        .endWait(Duration.ofMillis(200))));
        // A second run in the account is shown the server's own list of orders.
        RunningLive witness = start(
                        folder.resolve("witness"),
                        tap(),
                        live -> live.sharedAccount(true).reconcileEvery(Duration.ofMillis(20)))
                .trading();

        run.await(() -> hedging.fills().size() == 3);
        witness.awaitStatus(status -> ordersIn(status).equals(List.of("sell 101")));
        assertThat(termsOf(quoting.fills())).containsExactly("X,buy,1,99,0", "X,buy,1,99,0", "X,buy,1,99,0");
        assertThat(termsOf(hedging.fills())).containsExactly("X,sell,1,100,0", "X,sell,1,100,0", "X,sell,1,100,0");
        int sent = toQuoting.orders;

        hedging.close();

        witness.awaitStatus(status -> ordersIn(status).isEmpty());
        long bars = run.values("Bar", "type").size();
        run.await(() -> {
            assertThat(ordersIn(witness.status())).isEmpty();
            return run.values("Bar", "type").size() > bars + 25;
        });
        assertThat(toQuoting.orders).isEqualTo(sent);
        assertThat(quoting.fills()).hasSize(3);
        // Stopping checks that the journal replays identically.
        assertThat(run.stop().failure()).isEmpty();
    }

    private RunningServer serve(String name, String prices) throws IOException {
        Stream<String> bars = IntStream.range(0, 5_000)
                .mapToObj(day -> LocalDate.of(2000, 1, 1).plusDays(day) + "," + prices);
        Path file = Files.write(
                folder.resolve(name + ".csv"),
                Stream.concat(Stream.of("date,open,high,low,close"), bars).toList());
        return keep(new RunningServer(
                folder.resolve(name),
                options -> options.data(MarketData.file(file).as("X")).rate(25)));
    }

    private static List<String> ordersIn(Json status) {
        return status.get("foreignOrders").elements().stream()
                .map(order ->
                        order.get("side").asText() + " " + order.get("limit").asLong())
                .toList();
    }

    private static List<String> termsOf(List<String> fills) {
        return fills.stream().map(fill -> fill.substring(fill.indexOf(',') + 1)).toList();
    }
}
