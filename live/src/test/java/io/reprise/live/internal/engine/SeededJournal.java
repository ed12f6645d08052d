package io.reprise.live.internal.engine;

import io.reprise.api.EndType;
import io.reprise.api.Json;
import io.reprise.api.OrderType;
import io.reprise.api.Side;
import io.reprise.api.Strategy;
import io.reprise.api.TimeInForce;
import io.reprise.api.TradingStatus;
import io.reprise.codecs.BarEncoder;
import io.reprise.codecs.Bool;
import io.reprise.codecs.DepthEncoder;
import io.reprise.codecs.DividendEncoder;
import io.reprise.codecs.ExecutionCorrectedEncoder;
import io.reprise.codecs.ExecutionDecoder;
import io.reprise.codecs.ModeCode;
import io.reprise.codecs.OldDataChangedEncoder;
import io.reprise.codecs.PhaseCode;
import io.reprise.codecs.QuoteEncoder;
import io.reprise.codecs.RowEncoder;
import io.reprise.codecs.SideCode;
import io.reprise.codecs.SplitEncoder;
import io.reprise.codecs.StreamStatusChangedEncoder;
import io.reprise.codecs.StreamStatusCode;
import io.reprise.codecs.SuspendCode;
import io.reprise.codecs.SuspensionBeganEncoder;
import io.reprise.codecs.SuspensionEndedEncoder;
import io.reprise.codecs.TradeEncoder;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.Rules;
import io.reprise.core.spi.engine.EngineClock;
import io.reprise.core.spi.engine.Sequencer;
import io.reprise.core.spi.event.ControlEvents;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.event.Notices;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.event.StreamInfo.Content;
import io.reprise.core.spi.ledger.Account;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import io.reprise.live.CashChange;
import io.reprise.live.Holdings.Holding;
import io.reprise.live.InstrumentTerms;
import io.reprise.live.OpenOrder;
import io.reprise.live.internal.feed.LiveMessages;
import io.reprise.live.internal.money.CashValuation;
import io.reprise.live.internal.money.FeeValuation;
import io.reprise.live.internal.money.MoneyMessages;
import io.reprise.live.internal.money.OfferedTerms;
import io.reprise.simulator.spi.CostModels;
import io.reprise.simulator.spi.SimulationLoop;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Makes the journal of a live or paper run from a seed. It has every kind of market data, commands, changes of phase and,
 * when live, a venue that answers late and corrects its fills.
 */
final class SeededJournal {
    static final Instant START = Instant.parse("2024-03-08T14:00:00Z");
    private static final long HOUR = Times.DAY / 24;

    /** How long data takes to reach the engine. */
    private static final long LAG = 5_000_000;

    private static final String CONFIG = """
            {"engine": {"finishedOrders": 16}, "account": {"leverage": 2, "allowShort": %b},
             "simulator": {"latency": "%s", "volumeShare": 0.1, "slippageTicks": 1},
             "risk": {"maxOrdersPerSecond": 5, "maxLoss": %d, "priceBand": 0.5, "maxPosition": 5000},
             "instruments": {"*": {"tick": 0.01, "feePerUnit": 0.01, "minFee": 1},
                             "B": {"tick": 0.01, "currency": "EUR", "session": "04:00-20:00"}}}""";
    private static final List<String> COMMANDS = List.of(
            "{'do':'buy','symbol':'A','quantity':3,'limit':40,'tag':'low'}",
            "{'do':'sell','symbol':'B','quantity':2,'tag':'now'}",
            "{'do':'replace','tag':'low','quantity':5}",
            "{'do':'cancel','tag':'low'}",
            "{'do':'halt'}",
            "{'do':'resume'}",
            "{'do':'resume'}",
            "{'message':{'list':[1,2.5,null,true]}}");

    /**
     * @param seed if odd, the venue is slow. With 4 the loss limit is near, and with 5 there are no short sales or commands.
     *     From 100 on the rules are version 3, and else version 2. With 110 the venue session has its say
     * @param features what the venue works itself
     * @param symbols in the order of their streams, from those of {@link #define}
     */
    record Plan(
            Supplier<Strategy> strategy,
            Map<String, ?> arguments,
            ModeCode mode,
            long features,
            List<String> symbols,
            int hours,
            long seed,
            Opening opening) {
        Plan(
                Supplier<Strategy> strategy,
                Map<String, ?> arguments,
                ModeCode mode,
                long features,
                List<String> symbols,
                int hours,
                long seed) {
            this(strategy, arguments, mode, features, symbols, hours, seed, Opening.FLAT);
        }

        Plan lasting(int otherHours) {
            return new Plan(strategy, arguments, mode, features, symbols, otherHours, seed, opening);
        }

        Plan opening(Opening other) {
            return new Plan(strategy, arguments, mode, features, symbols, hours, seed, other);
        }
    }

    enum Opening {
        FLAT,
        ADOPTING,

        /** The venue states terms for the first instrument, takes fees in assets, and changes the cash. */
        WITH_TERMS,

        /** The journal is that of a run which takes over after half of the hours. */
        TAKING_OVER
    }

    private static final class NothingToCommit implements Inheritance.Commitment {
        @Override
        public String name() {
            return "seeded";
        }

        @Override
        public void begin() {}

        @Override
        public void commit() {}
    }

    private final List<Event> records = new ArrayList<>();
    private final Deque<Event> reports = new ArrayDeque<>();
    private final List<Event> fills = new ArrayList<>();
    private final EngineClock venueClock = new EngineClock();
    private final EventWriter writer = new EventWriter();
    private final Plan plan;
    private final Random random;
    private final RunHeader header;
    private final SimulationLoop venue;
    private final long[] cents;
    private RunState run;
    private Sequencer sequencer;
    private long now = Times.nanos(START);
    private long corrections = 1_000_000;

    private SeededJournal(Plan plan) {
        this.plan = plan;
        random = new Random(plan.seed());
        Config config = Config.parse(Json.parse(CONFIG.formatted(
                        plan.seed() != 5, plan.seed() % 2 == 0 ? "0s" : "25m", plan.seed() == 4 ? 1 : 900_000)))
                .withRules(Rules.of(plan.seed() < 100 ? 2 : 3));
        header = new RunHeader(
                plan.mode(), "test", "", "", Json.of(plan.arguments()), config, plan.seed(), plan.features(), "", "");
        venue = new SimulationLoop((input, time) -> onVenueInput(input), venueClock, config, CostModels.CONFIGURED);
        plan.symbols().forEach(symbol -> venue.define(define(symbol)));
        cents = plan.symbols().stream()
                .mapToLong(symbol -> symbol.equals("EURUSD") ? 110 : 10_000)
                .toArray();
    }

    static List<Event> of(Plan plan) {
        SeededJournal journal = new SeededJournal(plan);
        journal.open(null);
        journal.run.requests.startSending();
        for (int hour = 0; hour < plan.hours() && journal.run.clock().endRequested() == null; hour++) {
            if (plan.opening() == Opening.TAKING_OVER && hour == plan.hours() / 2) {
                journal.takeOver();
            }
            journal.playHour(hour);
        }
        journal.input(Notices.encode(Json.of(Map.of("do", "stop")), journal.now));
        journal.input(ControlEvents.stop(EndType.STOPPED));
        return journal.records;
    }

    /** @param inheritance null for a run that takes nothing over */
    private void open(Inheritance inheritance) {
        records.clear();
        run = new RunState(header, plan.strategy().get(), record -> records.add(record.copy()));
        sequencer = run.sequencer();
        sequencer.open(now);
        if (inheritance != null) {
            sequencer.input(inheritance.began());
        }
        sequencer.input(ControlEvents.phase(PhaseCode.BACKFILL));
        for (int stream = 0; stream < cents.length; stream++) {
            sequencer.input(define(plan.symbols().get(stream)).encode(stream, now));
        }
        if (plan.opening() == Opening.WITH_TERMS) {
            sequencer.input(OfferedTerms.opening(terms("0.01").toJson(), 0));
        }
        if (plan.opening() == Opening.ADOPTING) {
            sequencer.input(LiveMessages.adopted(0, new Holding("", BigDecimal.TEN, new BigDecimal("98.5"))));
        }
        sequencer.start();
        sequencer.prepare();
    }

    /** There is no warm-up. The venue has had each request, and its reports that are on their way go to the successor. */
    private void takeOver() {
        Predecessor old = new Predecessor(
                null,
                run,
                sequencer.sequence(),
                run.clock().now(),
                null,
                run.processor().isHalted(),
                true);
        Inheritance inheritance = new Inheritance(old, null, new NothingToCommit());
        open(inheritance);
        inheritance.handOver(run);
        run.requests.startSending();
        input(ControlEvents.phase(PhaseCode.LIVE));
    }

    private static InstrumentTerms terms(String lot) {
        return InstrumentTerms.ANY
                .withBaseAsset("A")
                .withCurrency("USD")
                .withLot(new BigDecimal(lot))
                .withTick(new BigDecimal("0.01"), BigDecimal.ONE)
                .withMinQuantity(new BigDecimal("0.5"))
                .withMinNotional(BigDecimal.TEN)
                .withTimesInForce(TimeInForce.GTC)
                .withoutReversals()
                .withoutReplace()
                .withAwaitedCancels();
    }

    private void changeTheAccount(int hour) {
        Account account = run.processor().ledger().account();
        if (hour == 5 || hour == 25) {
            InstrumentTerms changed = hour == 5
                    ? terms("0.1")
                    : InstrumentTerms.ANY.withBaseAsset("A").withFractionsForADay();
            input(OfferedTerms.change(changed.toJson(), account.position(0)));
        }
        input(MoneyMessages.session(0, now - HOUR, now + 3 * HOUR));
        Event reported = MoneyMessages.cash(
                hour,
                now,
                List.of(CashChange.values()).get(hour % 4),
                BigDecimal.valueOf(hour + 1),
                hour % 3 == 0 ? "A" : "",
                "");
        input(CashValuation.record(reported, hour, run.assetsAt(""), symbol -> null, false, warning -> {}));
    }

    private void chargeInAnAsset(ExecutionDecoder fill) {
        Event reported = MoneyMessages.filled(
                fill.order(),
                fill.execution(),
                now,
                BigDecimal.ONE,
                Decimals.toDecimal(fill.price()),
                new BigDecimal("0.001"),
                fill.order() % 3 == 0 ? "Z" : "A");
        sequencer.input(
                FeeValuation.records(reported, run.processor().ledger().orders(), run.assetsAt(""))
                        .get(0),
                run.clock().now());
    }

    private static StreamInfo define(String symbol) {
        Set<Content> contents = switch (symbol) {
            case "Q" -> EnumSet.of(Content.QUOTES, Content.TRADES);
            case "D" -> EnumSet.of(Content.DEPTH, Content.TRADES);
            case "R" -> EnumSet.of(Content.ROWS);
            default -> EnumSet.of(Content.BARS);
        };
        boolean rows = contents.contains(Content.ROWS);
        return new StreamInfo(
                symbol,
                !rows,
                contents,
                contents.contains(Content.BARS) ? HOUR : 0,
                ZoneId.of("America/New_York"),
                rows ? List.of("value") : List.of(),
                "");
    }

    private void playHour(int hour) {
        if (plan.opening() == Opening.WITH_TERMS) {
            changeTheAccount(hour);
        }
        for (int third = 1; third <= 3; third++) {
            now += HOUR / 3;
            passTime(now - 1);
            for (int stream = 0; stream < cents.length; stream++) {
                String symbol = plan.symbols().get(stream);
                if (symbol.equals("Q") || symbol.equals("D")) {
                    onData(symbol.equals("Q") ? quote(stream) : depth(stream));
                    onData(trade(stream));
                } else if (third == 3 && (stream == 0 || random.nextInt(12) > 0)) {
                    onData(symbol.equals("R") ? row(stream) : bar(stream));
                }
            }
            passTime(now);
        }
        if (plan.seed() == 110 && hour % 10 > 2) {
            sayAsAVenueSession(hour);
        }
        if (hour == 1 || hour % 29 == 28) {
            input(ControlEvents.phase(PhaseCode.LIVE));
        } else if (hour % 29 == 26) {
            input(ControlEvents.phase(PhaseCode.DISCONNECTED));
        } else if (hour % 40 == 33) {
            onData(writer.finish(
                    writer.begin(new SplitEncoder()).stream(0)
                            .sourceTime(now)
                            .newShares(3)
                            .oldShares(2),
                    now));
            cents[0] = cents[0] * 2 / 3;
        } else if (hour % 40 == 35) {
            DividendEncoder dividend =
                    writer.begin(new DividendEncoder()).stream(0).sourceTime(now);
            Decimals.put(dividend.amount(), 25, -2);
            onData(writer.finish(dividend, now));
        } else if (hour % 40 == 20 || hour % 40 == 22) {
            StreamStatusCode status = hour % 40 == 20 ? StreamStatusCode.NOT_BEGUN : StreamStatusCode.ACTIVE;
            input(writer.finish(
                    writer.begin(new StreamStatusChangedEncoder()).stream(0).status(status), now));
        } else if (hour % 40 == 37) {
            input(writer.finish(
                    writer.begin(new SuspensionBeganEncoder())
                            .cause(SuspendCode.ASKED)
                            .keepOrders(Bool.TRUE),
                    now));
        } else if (hour % 40 == 38) {
            input(writer.finish(writer.begin(new SuspensionEndedEncoder()), now));
        } else if (random.nextInt(3) == 0 && plan.seed() != 5) {
            input(Notices.encode(
                    Json.parse(COMMANDS.get(random.nextInt(COMMANDS.size())).replace('\'', '"')), now));
            run.checkpoint(0, random.nextInt(3), hour, false);
        }
        if (!fills.isEmpty() && random.nextInt(3) == 0) {
            correct(fills.get(Math.max(0, fills.size() - 1 - random.nextInt(3))).as(new ExecutionDecoder()));
        }
    }

    private void sayAsAVenueSession(int hour) {
        sequencer.note(RunVenues.sharing(0, true));
        sequencer.note(LiveMessages.textCheckpoint(0, "key " + hour % 3, hour % 2 == 0 ? "" : "at " + hour));
        sequencer.note(RunVenues.adoption(
                0,
                hour,
                new OpenOrder(
                        "OLD-1",
                        "OLD",
                        1,
                        "A",
                        Side.BUY,
                        OrderType.MARKET,
                        TimeInForce.DAY,
                        BigDecimal.ONE,
                        BigDecimal.ZERO,
                        null,
                        null,
                        null)));
        input(ControlEvents.tradingStatus(1, hour % 10 == 9 ? TradingStatus.TRADING : TradingStatus.STALE_DATA));
        input(writer.finish(writer.begin(new OldDataChangedEncoder()).old(EnumCodes.of(hour % 10 / 3 == 2)), now));
    }

    private void passTime(long until) {
        EngineClock clock = run.clock();
        while (Math.min(clock.intervalOrMarkDue(), clock.timerDue()) <= until && clock.endRequested() == null) {
            if (clock.intervalOrMarkDue() <= clock.timerDue()) {
                sequencer.endIntervalOrMark(clock.intervalOrMarkDue());
            } else {
                sequencer.fireTimer(clock.timerDue());
            }
            settle();
        }
    }

    private void onData(Event data) {
        if (run.paper != null) {
            sequencer.note(run.paper.noteOf(data));
            settle();
        } else {
            venue.accept(data, now);
            venueClock.now(now);
            venue.advanceThrough(now);
            input(data);
        }
    }

    private void input(Event event) {
        sequencer.input(event, now + LAG);
        settle();
    }

    /** Sequences what the latest input caused, but for the reports that are still on their way. */
    private void settle() {
        while (true) {
            RunOpener.requireNoFailure(run);
            long time = run.clock().now();
            boolean connected = run.processor().phase() != PhaseCode.DISCONNECTED;
            Event next = run.paper != null
                    ? run.paper.next()
                    : run.worked.next(time, stream -> true, stream -> connected, stream -> connected);
            while (!run.requests.unsent.isEmpty()) {
                venue.onDecision(run.requests.unsent.remove().time(Math.max(time, venueClock.now())));
                venue.advanceThrough(venueClock.now());
            }
            next = next == null && random.nextInt(3) > 0 ? reports.poll() : next;
            if (next == null) {
                return;
            }
            if (plan.opening() == Opening.WITH_TERMS && next.type() == ExecutionDecoder.TEMPLATE_ID) {
                chargeInAnAsset(next.as(new ExecutionDecoder()));
            }
            sequencer.input(next, next.isMarketData() ? now + LAG : time);
        }
    }

    private void onVenueInput(Event input) {
        if (input.isReport()) {
            reports.add(input.copy());
        }
        if (input.type() == ExecutionDecoder.TEMPLATE_ID) {
            fills.add(input.copy());
        }
    }

    /** The correction may overtake its fill. */
    private void correct(ExecutionDecoder fill) {
        ExecutionCorrectedEncoder out = writer.begin(new ExecutionCorrectedEncoder())
                .order(fill.order())
                .execution(++corrections)
                .corrects(fill.execution())
                .sourceTime(now);
        Decimals.put(out.quantity(), Decimals.toDecimal(fill.quantity()));
        Decimals.put(out.price(), fill.price().mantissa() + 1, fill.price().exponent());
        Decimals.put(out.fee(), null);
        input(writer.finish(out, now));
    }

    private long move(int stream) {
        cents[stream] += Math.round(cents[stream] * 0.01 * random.nextGaussian());
        return cents[stream];
    }

    private Event bar(int stream) {
        BarEncoder bar =
                writer.begin(new BarEncoder()).stream(stream).start(now - HOUR).end(now);
        long open = move(stream);
        long close = move(stream);
        Decimals.put(bar.open(), open, -2);
        Decimals.put(bar.high(), Math.max(open, close) + random.nextLong(open / 50), -2);
        Decimals.put(bar.low(), Math.min(open, close) - random.nextLong(open / 50), -2);
        Decimals.put(bar.close(), close, -2);
        Decimals.put(bar.volume(), 10 + random.nextInt(200), 0);
        return writer.finish(bar, now);
    }

    private Event quote(int stream) {
        QuoteEncoder quote = writer.begin(new QuoteEncoder()).stream(stream).sourceTime(now);
        Decimals.put(quote.bid(), move(stream) - 1, -2);
        Decimals.put(quote.ask(), cents[stream] + 1, -2);
        Decimals.put(quote.bidSize(), 1 + random.nextInt(9), 0);
        Decimals.put(quote.askSize(), 1 + random.nextInt(9), 0);
        return writer.finish(quote, now);
    }

    private Event depth(int stream) {
        DepthEncoder depth = writer.begin(new DepthEncoder(), 1024).stream(stream)
                .sourceTime(now)
                .snapshot(Bool.TRUE);
        int each = 2 + random.nextInt(18);
        DepthEncoder.LevelsEncoder levels = depth.levelsCount(2 * each);
        move(stream);
        for (int i = 0; i < 2 * each; i++) {
            levels.next().side(i < each ? SideCode.BUY : SideCode.SELL);
            Decimals.put(levels.price(), cents[stream] + (i < each ? -1 - i : 1 + i - each), -2);
            Decimals.put(levels.size(), 1 + random.nextInt(9), 0);
        }
        return writer.finish(depth, now);
    }

    private Event trade(int stream) {
        boolean bought = random.nextBoolean();
        TradeEncoder trade = writer.begin(new TradeEncoder()).stream(stream)
                .sourceTime(now)
                .aggressor(bought ? SideCode.BUY : SideCode.SELL);
        Decimals.put(trade.price(), cents[stream] + (bought ? 1 : -1), -2);
        Decimals.put(trade.size(), 1 + random.nextInt(9), 0);
        return writer.finish(trade, now);
    }

    private Event row(int stream) {
        RowEncoder row = writer.begin(new RowEncoder(), 64).stream(stream).sourceTime(now);
        Decimals.put(row.cellsCount(1).next().value(), move(stream), -2);
        return writer.finish(row, now);
    }
}
