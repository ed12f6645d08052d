package io.reprise.core.spi.engine;

import io.reprise.api.EndType;
import io.reprise.api.Json;
import io.reprise.api.TradingStatus;
import io.reprise.codecs.PhaseCode;
import io.reprise.core.RepriseException;
import io.reprise.core.internal.dispatch.Handler;
import io.reprise.core.internal.dispatch.Lifecycle;
import io.reprise.core.internal.dispatch.MarketDataDispatcher;
import io.reprise.core.internal.dispatch.StrategyContext;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.ledger.Ledger;
import io.reprise.core.spi.time.Times;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What drivers and debuggers may read of a processor, between inputs. */
public final class ProcessorView {
    private final StrategyContext context;

    ProcessorView(StrategyContext context) {
        this.context = context;
    }

    public EngineClock clock() {
        return context.clock;
    }

    public Ledger ledger() {
        return context.ledger;
    }

    /** What ended the run, if anything has. */
    public @Nullable RepriseException failure() {
        return context.failures.first();
    }

    public boolean isSettingUp() {
        return context.lifecycle.isSettingUp();
    }

    public PhaseCode phase() {
        return context.lifecycle.phase();
    }

    /** An instrument's own reason not to trade, or {@link TradingStatus#TRADING} if it goes by the phase. */
    public TradingStatus ownStatus(int stream) {
        return context.lifecycle.ownStatus(stream);
    }

    /** Whether the latest inputs were marked as one venue's old data. */
    public boolean isInOldData() {
        return context.lifecycle.isInOldData();
    }

    /** Whether the phase has ever been live. */
    public boolean isLive() {
        return context.lifecycle.isLive();
    }

    public boolean isHalted() {
        return context.orderManager.isHalted();
    }

    /** Whether a suspension has begun, and the run has not been started again since. */
    public boolean isSuspended() {
        return context.lifecycle.isSuspended();
    }

    public boolean hasStopped() {
        return context.lifecycle.stage() == Lifecycle.Stage.ENDED;
    }

    /** How a run that has stopped came out: as its {@code Stop} said, unless it failed. */
    public EndType outcome() {
        return failure() != null ? EndType.ERROR : context.lifecycle.endType();
    }

    public long intervalCount() {
        return context.schedule.count();
    }

    /** Whether the intervals come from times, and not from data. */
    public boolean isScheduledByTime() {
        return context.schedule.isByTime();
    }

    /** When the next interval will be due once this market data has been handled; {@link Times#NEVER} if that is unknown. */
    public long intervalDueAfter(Event data) {
        return context.schedule.dueAfter(data);
    }

    /** Whether handling this market data could send an order, a cancel or a replace before any interval ends. */
    public boolean mayTradeOn(Event data) {
        final Handler handler = MarketDataDispatcher.handlerOf(data);
        return handler != null && (context.dispatcher.isOverridden(handler) || context.orderManager.mayCancelForLoss());
    }

    public boolean isAutoScheduled() {
        return context.schedule.isAuto();
    }

    public boolean hasFiniteSchedule() {
        return context.schedule.isFinite();
    }

    public List<DataRequest> dataRequests() {
        return context.universe.requests();
    }

    public String streamName(int stream) {
        return context.universe.streamView(stream).name();
    }

    /** Each timer's next deadline by its name, in order of creation. */
    public Map<String, Long> timers() {
        return context.timers.deadlines();
    }

    /** Each series' latest value by its formula: for one stream and those that mix streams, or with -1 for all. */
    public Map<String, @Nullable Double> latestSeries(int stream) {
        return context.graph.latest(stream);
    }

    /** Each plot's latest value by its name: for one stream and those that have none, or with -1 for all. */
    public Map<String, Double> latestPlots(int stream) {
        return context.plots.latest(stream, this::streamName);
    }

    /** The arguments that the strategy has not read, each with the warning that the run's end gives for it. */
    public Map<String, String> unreadArguments() {
        final Map<String, String> warnings = new LinkedHashMap<>();
        context.arguments.unread().forEach(name -> warnings.put(name, context.arguments.unreadWarning(name)));
        return warnings;
    }

    public Set<String> askedArguments() {
        return context.arguments.asked();
    }

    /** Asks the strategy's {@code stateForSuccessor}, and throws what that throws. The processor is not used after that. */
    public Json stateForSuccessor() {
        return context.dispatcher.stateForSuccessor();
    }

    /** Keeps the strategy from being called again, so that records can be applied to the ledger without it. */
    public void silenceStrategy() {
        context.dispatcher.silence();
    }

    /** Fails the run for a lack of memory outside the processor. */
    public void fail(OutOfMemoryError fault) {
        context.failures.outsideHandler(fault);
    }

    /** Fails the run for a strategy whose thread has been shut out. The caller is the engine thread from now on. */
    public void abandonStrategy(StrategyAbandoned fault) {
        context.dispatcher.abandon();
        context.failures.blameStrategy(fault);
        context.failures.outsideHandler(fault);
    }

    /** Shows a command to the strategy's {@code validateCommand}, and throws what that throws. It leaves no trace. */
    public void validate(Json command) {
        validate(check -> check.accept(command));
    }

    /** The same for several commands, which the caller gives to the check that it is lent. */
    public void validate(Consumer<Consumer<Json>> caller) {
        context.dispatcher.validate(caller);
    }
}
