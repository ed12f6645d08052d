package io.reprise.report;

import io.reprise.api.Json;
import io.reprise.codecs.AmbiguousBarEncoder;
import io.reprise.codecs.BarEncoder;
import io.reprise.codecs.Bool;
import io.reprise.codecs.DecimalEncoder;
import io.reprise.codecs.DividendEncoder;
import io.reprise.codecs.EndCode;
import io.reprise.codecs.ExecutionCorrectedEncoder;
import io.reprise.codecs.ExecutionEncoder;
import io.reprise.codecs.FailureEncoder;
import io.reprise.codecs.FailureTraceEncoder;
import io.reprise.codecs.IntervalEndedEncoder;
import io.reprise.codecs.LatencyEncoder;
import io.reprise.codecs.LogEncoder;
import io.reprise.codecs.ModeCode;
import io.reprise.codecs.NewOrderEncoder;
import io.reprise.codecs.OrderClosedEncoder;
import io.reprise.codecs.OutcomeCode;
import io.reprise.codecs.PhaseChangedEncoder;
import io.reprise.codecs.PhaseCode;
import io.reprise.codecs.PlotDefinedEncoder;
import io.reprise.codecs.PlotEncoder;
import io.reprise.codecs.PositionAdoptedEncoder;
import io.reprise.codecs.PrepareEncoder;
import io.reprise.codecs.ReasonCode;
import io.reprise.codecs.RunClosedEncoder;
import io.reprise.codecs.SideCode;
import io.reprise.codecs.SplitEncoder;
import io.reprise.codecs.StopEncoder;
import io.reprise.codecs.TradeEncoder;
import io.reprise.codecs.WarmUpDelayedEncoder;
import io.reprise.codecs.WarningEncoder;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventLog;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.event.JournalCursor;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.ledger.InheritedRecords;
import io.reprise.core.spi.ledger.Ledger;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import io.reprise.report.internal.measure.JournalPass;
import io.reprise.report.spi.RunReport;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.agrona.sbe.MessageEncoderFlyweight;

/** Writes a run's records by hand, as the engine would have journaled them. */
public final class JournalScript {
    private final EventWriter writer = new EventWriter();
    private final List<Event> kept = new ArrayList<>();
    private final EventLog log;
    private long time = Times.parseFrom("2024-01-01");
    private long sequence;
    private long orders;
    private int streams;
    private int opening;

    public JournalScript(String config) {
        this(config, ModeCode.BACKTEST);
    }

    public JournalScript(String config, ModeCode mode) {
        log = event -> kept.add(event.copy());
        open(config, mode);
    }

    /** Keeps nothing, and hands each record straight to {@code log}. */
    public JournalScript(String config, EventLog log) {
        this.log = log;
        open(config, ModeCode.BACKTEST);
    }

    /** One instrument, X, with daily bars. */
    public static JournalScript daily(double cash) {
        return new JournalScript("{\"account\": {\"cash\": " + cash + "}}").instrument("X");
    }

    /** Holds one unit from the first day on, so that the equity is {@code equity[0]} and then each of the rest. */
    public static JournalScript curve(String config, double... equity) {
        final JournalScript script = new JournalScript(config).instrument("X").trade(1, equity[0]);
        Arrays.stream(equity).skip(1).forEach(script::day);
        return script;
    }

    public JournalScript instrument(String symbol) {
        return stream(symbol, StreamInfo.Content.BARS, true, ZoneOffset.UTC);
    }

    public JournalScript stream(String symbol, StreamInfo.Content content, boolean tradable, ZoneId zone) {
        final long interval = content == StreamInfo.Content.BARS ? Times.DAY : 0;
        return add(new StreamInfo(symbol, tradable, Set.of(content), interval, zone, List.of(), symbol + ".csv")
                .encode(streams++, time));
    }

    public JournalScript at(String text) {
        time = Times.parse(text);
        return this;
    }

    public JournalScript after(long nanos) {
        time += nanos;
        return this;
    }

    /** Moves to the end of the next day. */
    public JournalScript nextDay() {
        time = (Math.floorDiv(time + Times.SECOND, Times.DAY) + 1) * Times.DAY - Times.SECOND;
        return this;
    }

    /** The next day's bar of one price, and the end of its interval. */
    public JournalScript day(double close) {
        return nextDay().bar(0, close).end();
    }

    public JournalScript bar(int stream, double close) {
        return bar(stream, close, close, close, close);
    }

    public JournalScript bar(int stream, double open, double high, double low, double close) {
        final BarEncoder bar =
                writer.begin(new BarEncoder()).stream(stream).start(time - 1).end(time);
        put(bar.open(), open);
        put(bar.high(), high);
        put(bar.low(), low);
        put(bar.close(), close);
        return add(bar);
    }

    public JournalScript tick(double price) {
        return tick(0, price);
    }

    public JournalScript tick(int stream, double price) {
        final TradeEncoder trade =
                writer.begin(new TradeEncoder()).stream(stream).sourceTime(time);
        put(trade.price(), price);
        put(trade.size(), 1);
        return add(trade);
    }

    public JournalScript end() {
        return add(writer.begin(new IntervalEndedEncoder()));
    }

    public JournalScript trade(double quantity, double price) {
        return trade(0, quantity, price, 0, "");
    }

    /** An order, and its fill. A negative quantity sells. */
    public JournalScript trade(int stream, double quantity, double price, double fee, String tag) {
        return order(stream, quantity, tag).fill(orders, 1, Math.abs(quantity), price, fee);
    }

    public JournalScript order(int stream, double quantity, String tag) {
        final NewOrderEncoder order = writer.begin(new NewOrderEncoder(), EventWriter.room(tag));
        order.order(++orders).stream(stream).side(quantity > 0 ? SideCode.BUY : SideCode.SELL);
        put(order.quantity(), Math.abs(quantity));
        Decimals.put(order.limitPrice(), null);
        Decimals.put(order.stopPrice(), null);
        return add(order.tag(tag));
    }

    public JournalScript fill(long order, long id, double quantity, double price, double fee) {
        final ExecutionEncoder fill =
                writer.begin(new ExecutionEncoder()).order(order).execution(id).sourceTime(time);
        put(fill.quantity(), quantity);
        put(fill.price(), price);
        put(fill.fee(), fee);
        return add(fill);
    }

    /** A quantity of 0 busts the fill. Either way the fee is not stated. */
    public JournalScript correct(long order, long id, long corrects, double quantity, double price) {
        final ExecutionCorrectedEncoder out = writer.begin(new ExecutionCorrectedEncoder());
        out.order(order).execution(id).corrects(corrects).sourceTime(id);
        put(out.quantity(), quantity);
        put(out.price(), price);
        Decimals.put(out.fee(), null);
        return add(out);
    }

    public JournalScript closeOrder(long order, OutcomeCode outcome, ReasonCode reason, String text) {
        return add(writer.begin(new OrderClosedEncoder())
                .order(order)
                .outcome(outcome)
                .reason(reason)
                .text(text));
    }

    public JournalScript split(long newShares, long oldShares) {
        return add(writer.begin(new SplitEncoder())
                .sourceTime(time)
                .newShares(newShares)
                .oldShares(oldShares));
    }

    public JournalScript dividend(double amount) {
        final DividendEncoder dividend = writer.begin(new DividendEncoder()).sourceTime(time);
        put(dividend.amount(), amount);
        return add(dividend);
    }

    public JournalScript adopt(double quantity, double price) {
        final PositionAdoptedEncoder adopted = writer.begin(new PositionAdoptedEncoder());
        put(adopted.quantity(), quantity);
        put(adopted.price(), price);
        return add(adopted);
    }

    /** Takes over the first instrument's position, and one order. */
    public JournalScript inherit(Ledger old, long order) {
        add(InheritedRecords.position(old.account().position(0), 0).time(time));
        return add(InheritedRecords.order(old.orders().find(order), 0).time(time));
    }

    public JournalScript phase(PhaseCode phase) {
        return add(writer.begin(new PhaseChangedEncoder()).phase(phase));
    }

    public JournalScript ambiguous() {
        return add(writer.begin(new AmbiguousBarEncoder()));
    }

    public JournalScript log(String text) {
        return add(writer.begin(new LogEncoder(), EventWriter.room(text)).text(text));
    }

    public JournalScript warning(String text) {
        return add(writer.begin(new WarningEncoder(), EventWriter.room(text)).text(text));
    }

    public JournalScript definePlot(int plot, int stream, String name) {
        return add(
                writer.begin(new PlotDefinedEncoder()).plot(plot).stream(stream).name(name));
    }

    public JournalScript plot(int plot, double value) {
        return add(writer.begin(new PlotEncoder()).plot(plot).value(value));
    }

    public JournalScript warmUpDelayed(int stream, int intervals) {
        return add(writer.begin(new WarmUpDelayedEncoder()).stream(stream)
                .intervals(intervals)
                .since(time));
    }

    /** Every percentile is the same, and so is the one slow event. */
    public JournalScript latency(long nanos) {
        final LatencyEncoder note = writer.begin(new LatencyEncoder()).events(sequence);
        note.p50(nanos).p90(nanos).p99(nanos).p999(nanos).max(nanos);
        note.slowestCount(1).next().sequence(sequence).nanos(nanos);
        return add(note);
    }

    public JournalScript stop() {
        return add(writer.begin(new StopEncoder()));
    }

    public JournalScript fail(String trace) {
        add(writer.begin(new FailureTraceEncoder()).text(trace));
        return add(writer.begin(new FailureEncoder()).fatal(Bool.TRUE).exception("E"))
                .close(EndCode.ERROR);
    }

    public JournalScript close(EndCode end) {
        return add(writer.begin(new RunClosedEncoder()).endType(end).digest(""));
    }

    /** Ends the opening, which a pruned journal keeps. */
    public JournalScript prepare() {
        add(writer.begin(new PrepareEncoder()));
        opening = kept.size();
        return this;
    }

    /** How many records there are so far. */
    public int length() {
        return kept.size();
    }

    public JournalCursor records() {
        return records(0, length());
    }

    /** The journal as it was when it had so many records, with the first ones pruned. */
    public JournalCursor records(long prunedThrough, int length) {
        return new ScriptedJournal(kept.subList(0, length), opening, prunedThrough);
    }

    public Summary summary() {
        return summary(EventLog.NONE);
    }

    /** @param booked is given each record once it has been measured */
    public Summary summary(EventLog booked) {
        final JournalPass pass = new JournalPass(kept.get(0));
        pass.logTo(booked);
        kept.subList(1, kept.size()).forEach(pass::append);
        return pass.finish(Path.of("run"));
    }

    public Metrics metrics() {
        return summary().metrics();
    }

    /** Writes the whole report into a folder. */
    public Summary write(Path folder) {
        return write(folder, true);
    }

    public Summary write(Path folder, boolean pages) {
        return RunReport.write(this::records, folder, folder, pages);
    }

    private void open(String config, ModeCode mode) {
        final Json arguments = Json.parse("{\"fast\": 10}");
        add(new RunHeader(
                        mode,
                        "script",
                        "Script",
                        "c0de",
                        arguments,
                        Config.parse(Json.parse(config)),
                        0,
                        0,
                        "0.1.0",
                        "2025a")
                .encode(time));
    }

    private JournalScript add(MessageEncoderFlyweight message) {
        return add(writer.finish(message, time));
    }

    private JournalScript add(Event event) {
        log.append(event.sequence(++sequence));
        return this;
    }

    private static void put(DecimalEncoder out, double value) {
        Decimals.put(out, Math.round(value * 1e6), -6);
    }
}
