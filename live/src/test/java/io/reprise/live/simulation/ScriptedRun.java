package io.reprise.live.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Instrument;
import io.reprise.api.Json;
import io.reprise.api.Order;
import io.reprise.api.OrderStatus;
import io.reprise.api.Quote;
import io.reprise.api.RejectReason;
import io.reprise.api.Strategy;
import io.reprise.api.TradingStatus;
import io.reprise.codecs.LogDecoder;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.ledger.Ledger;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.time.Times;
import io.reprise.journal.spi.SegmentAppender;
import io.reprise.journal.spi.SegmentSettings;
import io.reprise.live.internal.RunDirectory;
import io.reprise.live.internal.engine.LiveEngine;
import io.reprise.live.internal.engine.LiveEnvironment;
import io.reprise.live.internal.engine.RunSettings;
import io.reprise.live.internal.engine.SessionSettings;
import io.reprise.live.internal.venue.Platforms;
import io.reprise.live.internal.venue.Route;
import io.reprise.live.simulation.disk.SimulatedDisk;
import io.reprise.loader.spi.CodeFiles;
import io.reprise.replay.Replay;
import io.reprise.replay.StrategyCode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A live run on the test's thread and the test's clock, whose strategy does as it is told and logs what it hears. */
final class ScriptedRun {
    private static final SegmentSettings SEGMENTS = new SegmentSettings(1 << 20, 4 << 10, SegmentAppender.PLAIN, false);
    private static final long STEP = Times.SECOND / 50;

    private final RunWitness witness = new RunWitness(0);
    final List<String> warnings = new ArrayList<>();
    final List<String> symbols = new ArrayList<>();
    final List<Route> routes = new ArrayList<>();

    Config config = Config.defaults();
    long staleAfter;
    long backfill;
    long maxOrderAge = Times.SECOND;
    boolean adopt;
    boolean shared;
    LiveEngine engine;

    private Path folder;
    private String reply;
    private long ticks;
    private int heard;

    public static final class Obedient extends Strategy {
        private String hedge = "";

        @Override
        protected void onCommand(Json command) {
            String[] words = command.get("say").asText().split(" ", -1);
            switch (words[0]) {
                case "buy" -> instrument(words[1]).toBuy(10).limit(90).send();
                case "stop" -> instrument(words[1]).toSell(10).stop(50).send();
                case "bracket" ->
                    instrument(words[1]).toBuy(10).limit(90).stopLoss(50).send();
                case "pair" -> {
                    long first = instrument(words[1]).toBuy(10).limit(90).send();
                    instrument(words[1]).toBuy(10).limit(80).oco(first).send();
                }
                case "cancel" -> cancel(Long.parseLong(words[1]));
                case "replace" -> replace(Long.parseLong(words[1]), 20, Order.KEEP, Order.KEEP);
                default -> hedge = words[1];
            }
        }

        @Override
        protected void onQuote(Quote quote) {
            if (!hedge.isEmpty()) {
                instrument(hedge).sell(1);
            }
        }

        @Override
        protected void onTakeOver(Json state, List<Order> orders) {
            orders.forEach(order -> log("has order " + order.id() + " with " + order.remaining() + " left"));
        }

        @Override
        protected void onTradingStatus(Instrument instrument, TradingStatus status) {
            log(instrument + " " + status + (instrument.canTrade() == (status == TradingStatus.TRADING) ? "" : "?"));
        }

        @Override
        protected void onOrderRejected(long orderId, RejectReason reason, String text) {
            log("rejected " + orderId + ": " + text);
        }

        @Override
        protected void onOrderCancelRejected(long orderId, RejectReason reason, String text) {
            log("cancel refused " + reason);
        }

        @Override
        protected void onError(Json error) {
            log("error " + error.get("error").asText());
        }
    }

    ScriptedRun start(ScriptedVenue only) {
        return start(Map.of("", only));
    }

    /** Starts a process on a journal of the records as they are, as after a kill. */
    ScriptedRun start(Map<String, ScriptedVenue> venues) {
        folder = witness.folder(new SimulatedDisk(new Random(1)).mount(SimulatedDisk.User.STEADY));
        if (!witness.records.isEmpty()) {
            try (RunDirectory earlier = open()) {
                earlier.create(witness.records);
            }
        }
        SessionSettings usual = SessionSettings.DEFAULTS;
        engine = new LiveEngine(
                new RunSettings(
                        "RUN",
                        StrategyCode.of(Obedient.class),
                        Json.of(Map.of()),
                        config,
                        1,
                        symbols,
                        false,
                        backfill,
                        adopt),
                new SessionSettings(
                        maxOrderAge,
                        usual.grace(),
                        staleAfter,
                        usual.endWait(),
                        usual.answerWithin(),
                        usual.reconcileEvery(),
                        shared,
                        false,
                        false,
                        16),
                new LiveEnvironment(
                        witness.watch(open()),
                        new Platforms(new TreeMap<>(venues), routes),
                        () -> FaultSimulation.START + ticks,
                        () -> ticks,
                        warnings::add));
        engine.onReply(given -> reply = given);
        engine.start();
        return settle();
    }

    /** Takes from the journal its first record of this type and all that follows, as a power cut may. */
    void loseFrom(int type) {
        long sequence = records(type).findFirst().orElseThrow().sequence();
        witness.records.subList((int) sequence - 1, witness.records.size()).clear();
    }

    ScriptedRun tell(String words) {
        assertThat(instruct(Json.of(Map.of("say", words)).toString())).isEmpty();
        return this;
    }

    /** Gives the refusal, or an empty string. */
    String instruct(String text) {
        engine.instruct(text);
        settle();
        return reply;
    }

    /** Lets time pass, with the engine at work. */
    ScriptedRun pass(double seconds) {
        settle();
        for (long end = ticks + (long) (seconds * Times.SECOND); ticks < end; settle()) {
            ticks += STEP;
        }
        return this;
    }

    /** Lets time pass while the engine does nothing. */
    void stall(double seconds) {
        ticks += (long) (seconds * Times.SECOND);
    }

    ScriptedRun settle() {
        for (int idle = 0; idle < 2 && !engine.isOver(); ) {
            idle = engine.step() ? 0 : idle + 1;
        }
        return this;
    }

    /** What the strategy has logged since the last call. */
    List<String> heard() {
        settle();
        List<String> all = records(LogDecoder.TEMPLATE_ID)
                .map(record -> record.as(new LogDecoder()).text())
                .toList();
        List<String> since = all.subList(heard, all.size());
        heard = all.size();
        return since;
    }

    Stream<Event> records(int type) {
        return witness.records.stream().filter(record -> record.type() == type);
    }

    Json status() {
        return settle().engine.session().venues().toJson(100);
    }

    List<String> alarms() {
        return status().get("alarms").elements().stream()
                .map(alarm -> alarm.get("kind").asText())
                .toList();
    }

    Ledger ledger() {
        return settle().engine.session().run().processor().ledger();
    }

    OrderStatus statusOf(long order) {
        return ledger().orders().find(order).status();
    }

    double position(int stream) {
        Position position = ledger().account().position(stream);
        return position.terms().precision().quantity().toDouble(position.quantity());
    }

    void assertReplays() {
        assertThat(Replay.of(folder)
                        .strategy(StrategyCode.of(Obedient.class))
                        .run()
                        .isIdentical())
                .isTrue();
    }

    private RunDirectory open() {
        RunDirectory directory = new RunDirectory(folder, warning -> {});
        directory.segments(SEGMENTS);
        directory.keep(new CodeFiles(new TreeMap<>(), true));
        return directory;
    }
}
