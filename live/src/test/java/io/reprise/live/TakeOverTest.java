package io.reprise.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Json;
import io.reprise.codecs.HeaderEncoder;
import io.reprise.codecs.PhaseCode;
import io.reprise.core.BadInputException;
import io.reprise.core.StrategyException;
import io.reprise.core.spi.event.ControlEvents;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.JournalMark;
import io.reprise.core.spi.time.Times;
import io.reprise.data.MarketData;
import io.reprise.journal.spi.Snapshot;
import io.reprise.journal.spi.SnapshotStore;
import io.reprise.live.internal.LiveOptions;
import io.reprise.live.internal.RunDirectory;
import io.reprise.live.internal.TakeOver;
import io.reprise.replay.Comparison;
import io.reprise.replay.Replay;
import io.reprise.replay.ReplayResult;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TakeOverTest extends TakeOverFixture {
    @Test
    void shouldGoOnWithThePositionTheOrdersTheSeriesAndTheStateOfAKilledRun() throws IOException {
        serve();
        holding(live -> live).crash();

        RunningLive next = holds(takeOver(live -> live.arg("restless", true)), 7);
        holds(next.send("{\"do\": \"lift\", \"order\": 1}"), 10);
        Json summary = next.stop().summary().toJson();

        assertThat(next.warnings()).containsExactly("inherited {\"commands\":2} [1:resting]");
        assertThat(next.log()).containsExactly("ready true");
        assertThat(next.values("OrderDenied", "reason")).isNotEmpty().containsOnly("NOT_TRADING");
        assertThat(next.tap().orders).isZero();
        assertThat(summary.get("orders").asInt())
                .isEqualTo(1 + next.values("OrderDenied", "reason").size());
        assertThat(server.fills())
                .hasSize(2)
                .startsWith(RunningServer.fillsIn(run()).toArray(String[]::new));
        assertThat(RunningServer.fillsIn(heir())).containsExactly(server.fills().get(1));
        assertThat(server.log()).noneMatch(line -> line.contains("cancels the"));
        assertFinished(run());
        assertThat(Files.readString(run().resolve("orders.csv"))).contains("resting,working");
        assertRefused(keeper(run(), live -> live), "taken over", heir().toString());
        assertRefused(keeper(folder.resolve("second"), live -> live.takeOver(run())), "taken over", heir().toString());
        assertThat(Operator.of(run()).status().get("state").asText()).isEqualTo("taken over");
        assertThat(Comparison.of(run(), heir()).toJson().isObject()).isTrue();
    }

    @Test
    void shouldDeleteASnapshotOfRecordsThatAPowerCutTook() throws IOException {
        serve();
        holding(live -> live).crash();
        SnapshotStore snapshots = new SnapshotStore(run(), warning -> {});
        snapshots.write(new Snapshot(new JournalMark(1_000_000, 1), 0, 0, new byte[0]));

        holds(takeOver(live -> live), 7).stop();

        assertThat(Replay.of(run()).run().warnings()).isEmpty();
    }

    @Test
    void shouldKeepTheExactCostAndTheCashThroughAChainWithOtherPrecision() {
        serve();
        RunningLive old = holding(live -> live.keepOrders(true));
        holds(old.send("{\"do\": \"buy\", \"quantity\": 6}"), 13).stop();
        BigDecimal cost = server.fills().stream()
                .map(fill -> fill.split(",", -1))
                .map(fill -> new BigDecimal(fill[3]).multiply(new BigDecimal(fill[4])))
                .reduce(BigDecimal.ZERO, BigDecimal::add);

        holds(takeOver(live -> live.config(Json.parse("{\"precision\": {\"price\": 7, \"quantity\": 2}}"))), 13)
                .crash();
        RunFolders.delete(run());
        RunningLive third = holds(keeper(folder.resolve("third"), live -> live.takeOver(heir())), 13);
        third.stop();

        assertThat(field(third, "PositionInherited", "cost").asDecimal()).isEqualByComparingTo(cost);
        assertThat(field(third, "TakeOverBegan", "cash").asDecimal())
                .isEqualByComparingTo(BigDecimal.valueOf(1_000_000).subtract(cost));
        assertThat(field(third, "RunOpened", "config")
                        .get("precision")
                        .get("quantity")
                        .asInt())
                .isEqualTo(2);
        assertThat(third.values("OrderClosed", "outcome")).containsExactly("CANCELLED");
        assertFinished(heir());
    }

    @Test
    void shouldSendACancelThatNeverLeftAndStayHalted() {
        serve();
        RunningLive old = holding(live -> live);
        old.tap().losesRequests = true;
        old.command("halt").crash();

        RunningLive next = holds(takeOver(live -> live), 7)
                .awaitStatus(status -> status.get("workingOrderCount").asInt() == 0);
        next.send("{\"do\": \"buy\", \"quantity\": 1}").stop();

        assertThat(next.values("OrderDenied", "reason")).containsExactly("HALTED");
    }

    @Test
    void shouldChangeTheSymbolsThoughTheServerHasMessagesForTheOldOnes() {
        serve(options -> options.data(MarketData.synthetic(2, 5_000).as("W"))
                .data(MarketData.synthetic(1, 5_000).as("X"))
                .data(MarketData.synthetic(3, 5_000).as("Y"))
                .rate(300));
        holding(live -> live.symbol("W").symbol("X")).crash();

        RunningLive next = holds(takeOver(live -> live.symbol("X").symbol("Y")), 7);
        holds(next.send("{\"do\": \"lift\", \"order\": 1}"), 10)
                .await(() -> next.values("Bar", "symbol").contains("Y"))
                .crash();
        RunningLive again = holds(takeOver(live -> live), 10);
        again.stop();

        List<Double> closes = again.records().stream()
                .filter(record -> record.get("type").asText().equals("Bar")
                        && record.get("symbol").asText().equals("X"))
                .map(bar -> bar.get("close").asDouble())
                .toList();
        assertThat(closesOf(MarketData.synthetic(1, 5_000))).startsWith(closes.toArray(Double[]::new));
    }

    @Test
    void shouldLeaveTheOldRunAbleToGoOnAfterEachRefusal() {
        serve(options -> endless()
                .apply(options)
                .data(MarketData.synthetic(2, 5_000).as("Y"))
                .rate(60));
        RunningLive old = holding(live -> live).send("{\"do\": \"rest\", \"symbol\": \"Y\"}");
        assertRefused(takeOver(live -> live), "held by a running process");
        old.crash();

        assertRefused(takeOver(live -> live.paper(true)), "leave out --paper");
        assertRefused(takeOver(live -> live.adopt(true)), "leave out --adopt");
        assertRefused(takeOver(live -> live.symbol("X")), "working order in Y", "--symbol Y");
        assertRefused(takeOver(config("{\"precision\": {\"price\": 2}}")), "raise precision.price");
        assertRefused(takeOver(config("{\"instruments\": {\"X\": {\"multiplier\": 5}}}")), "multiplier");
        assertRefused(keeper(heir(), live -> live.takeOver(folder.resolve("nothing"))), "no run to take over");
        assertRefused(keeper(run(), live -> live.takeOver(run())), "folder of its own");
        for (String handler : List.of("onPrepare", "onTakeOver")) {
            assertThatThrownBy(takeOver(live -> live.arg("fails", handler))::end)
                    .isInstanceOf(StrategyException.class)
                    .hasMessageContaining(handler);
        }

        assertThat(heir()).doesNotExist();
        assertThat(folder.resolve("nothing")).doesNotExist();
        holds(keeper(run(), live -> live), 7).stop();
    }

    @ParameterizedTest
    @CsvSource({"throws, IllegalStateException: two", "large, 500"})
    void shouldWarnInOneLineAndGoOnIfTheStateCannotBeHad(String fault, String reason) {
        serve();
        holding(live -> live.arg("fails", fault)).crash();

        RunningLive next = holds(takeOver(live -> live), 7);

        assertThat(next.warnings().get(0)).contains("stateForSuccessor", reason).hasLineCount(1);
        assertThat(next.warnings().get(1)).isEqualTo("inherited null [1:resting]");
        next.stop();
        assertFinished(run());
    }

    @Test
    void shouldTakeThePositionsAndOrdersOfARunWhoseCodeIsGone() {
        serve();
        holding(live -> live).crash();
        RunFolders.delete(run().resolve("strategy"));

        RunningLive next = holds(takeOver(live -> live), 7);
        holds(next.send("{\"do\": \"lift\", \"order\": 1}"), 10).stop();

        assertThat(next.warnings().get(0)).contains("cannot be replayed");
        assertThat(next.warnings().get(1)).isEqualTo("inherited null [1:resting]");
        ReplayResult replay = Replay.of(run()).strategy(new Keeper()).run();
        assertThat(replay.isIdentical() && replay.isFinished()).isTrue();
    }

    @Test
    void shouldGiveAPaperRunsOrdersToItsSuccessorsVenue() {
        serve();
        holding(live -> live.paper(true)).crash();

        assertRefused(takeOver(live -> live), "give --paper");
        holds(takeOver(live -> live.paper(true)), 7).crash();
        holds(holds(takeOver(live -> live), 7).send("{\"do\": \"lift\", \"order\": 1}"), 10)
                .stop();

        assertThat(server.fills()).isEmpty();
    }

    @Test
    void shouldNeitherRecoverNorTakeOverAJournalThatIsBehindTheVenue() {
        serve();
        holding(live -> live).crash();
        Path older = RunFolders.copy(run(), folder.resolve("older"));
        RunningLive newer = holds(keeper(run(), live -> live), 7);
        holds(newer.send("{\"do\": \"buy\", \"quantity\": 1}"), 8).crash();

        for (int attempt = 0; attempt < 2; attempt++) {
            assertRefused(keeper(older, live -> live), "journal is behind", "order 3 ", "--adopt");
        }
        assertRefused(keeper(heir(), live -> live.takeOver(older)), "journal is behind");

        holds(keeper(heir(), live -> live.adopt(true)), 8).stop();
        assertThat(server.log()).anyMatch(line -> line.contains("cancels the 1 working orders"));
    }

    @Test
    void shouldNotTradeOnAJournalThatLacksAReplace() {
        serve();
        holding(live -> live).crash();
        Path older = RunFolders.copy(run(), folder.resolve("older"));
        holds(holds(keeper(run(), live -> live), 7).send("{\"do\": \"lift\", \"order\": 1}"), 10)
                .crash();

        assertRefused(keeper(older, live -> live), "journal is behind", "replace of order 1");
    }

    @Test
    void shouldRefuseAJournalWithAnInputOfALaterRelease() {
        serve();
        RunningLive old = holding(live -> live);
        old.crash();
        long last = old.records().size();
        try (RunDirectory journal = new RunDirectory(run(), warning -> {})) {
            Event unknown = ControlEvents.phase(PhaseCode.LIVE).copy();
            new HeaderEncoder().wrap(unknown.buffer(), 0).templateId(Event.FIRST_DECISION - 1);
            journal.resumeAfter(last);
            journal.append(unknown.copy().time(Times.nanos(Instant.now())).sequence(last + 1));
        }

        assertRefused(takeOver(live -> live), "record " + (last + 1), "use a newer release");

        assertThat(run().resolve("successor.json")).doesNotExist();
    }

    @Test
    void shouldProveSnapshotAndPruneASuccessorWithoutLosingWhatItInherited() {
        serve();
        holding(live -> live).crash();
        UnaryOperator<Live> followed =
                live -> live.follower(true).snapshotEvery(20).keepOrders(true);
        for (int start = 0; start < 2; start++) {
            RunningLive next = holds(takeOver(followed), 7);
            long begun = next.status().get("events").asLong();
            next.awaitStatus(status -> status.get("verifiedSeq").asLong() > begun + 60);
            next.suspend();
        }
        ReplayResult whole = Replay.of(heir()).run();
        Json pruned = Operator.of(heir()).prune(Instant.parse("2200-01-01T00:00:00Z"));

        RunningLive again = holds(takeOver(live -> live), 7);
        Json recovery = again.status().get("recovery");
        holds(again.send("{\"do\": \"lift\", \"order\": 1}"), 10).stop();

        assertThat(whole.isIdentical()).as("%s", whole).isTrue();
        assertThat(whole.warnings()).isEmpty();
        assertThat(pruned.get("droppedRecords").asLong()).isPositive();
        assertThat(recovery.get("fromSeq").asLong())
                .isGreaterThan(pruned.get("from").asLong());
        assertThat(RunningServer.fillsIn(heir())).containsExactly(server.fills().get(1));
        assertFinished(heir());
    }

    @Test
    void shouldGoOnWhileTheOldRunsReportIsBeingWritten() throws IOException {
        serve();
        holding(live -> live).crash();
        holds(takeOver(live -> live), 7).crash();
        Path successor = run().resolve("successor.json");
        Files.writeString(successor, Files.readString(successor).replace("true", "false"));
        CompletableFuture<Void> mayEnd = new CompletableFuture<>();
        List<String> warnings = new ArrayList<>();
        TakeOver.Environment slow = old -> {
            Await.of(mayEnd);
            throw new BadInputException("no space");
        };

        try (TakeOver start = new TakeOver(heir(), run(), warnings::add, slow);
                RunDirectory directory = new RunDirectory(heir(), warnings::add)) {
            start.runSettings(new LiveOptions(null, Map.of(), null, null, List.of(), false, 0, false), directory);
            assertThat(warnings).isEmpty();
            mayEnd.complete(null);
        }

        assertThat(warnings).singleElement().asString().contains("the next start tries again: no space");
        assertThat(successor).content().contains("false");
    }

    @Test
    void shouldNotShowAKilledRunAsLiveWhileItIsBeingTakenOver() {
        serve();
        holding(live -> live).crash();
        CompletableFuture<Json> meanwhile = new CompletableFuture<>();

        takeOver(live -> live.onWarning(
                inherited -> meanwhile.complete(Operator.of(run()).status())));

        assertThat(Await.of(meanwhile).get("live").asBoolean()).isFalse();
        assertThat(Await.of(meanwhile).get("pid").isNull()).isTrue();
    }

    private static UnaryOperator<Live> config(String json) {
        return live -> live.config(Json.parse(json));
    }

    private static Json field(RunningLive run, String type, String name) {
        return run.records().stream()
                .filter(record -> record.get("type").asText().equals(type))
                .findFirst()
                .orElseThrow()
                .get(name);
    }

    private static List<Double> closesOf(MarketData bars) {
        StringBuilder csv = new StringBuilder();
        try {
            bars.export(csv, note -> {});
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        int close = List.of(csv.toString().lines().findFirst().orElseThrow().split(",", -1))
                .indexOf("close");
        return csv.toString()
                .lines()
                .skip(1)
                .map(line -> Double.valueOf(line.split(",", -1)[close]))
                .toList();
    }
}
