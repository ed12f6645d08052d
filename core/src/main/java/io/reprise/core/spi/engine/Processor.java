package io.reprise.core.spi.engine;

import io.reprise.api.EndType;
import io.reprise.api.Json;
import io.reprise.api.Strategy;
import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.Bool;
import io.reprise.codecs.CancelAllDecoder;
import io.reprise.codecs.CancelRepeatedDecoder;
import io.reprise.codecs.ExecutionCorrectedDecoder;
import io.reprise.codecs.ExecutionDecoder;
import io.reprise.codecs.IntervalEndedDecoder;
import io.reprise.codecs.MarkedToMarketDecoder;
import io.reprise.codecs.NoticeDecoder;
import io.reprise.codecs.OldDataChangedDecoder;
import io.reprise.codecs.OrderReducedDecoder;
import io.reprise.codecs.PhaseChangedDecoder;
import io.reprise.codecs.PrepareDecoder;
import io.reprise.codecs.StartDecoder;
import io.reprise.codecs.StopDecoder;
import io.reprise.codecs.StreamDefinedDecoder;
import io.reprise.codecs.StreamStatusChangedDecoder;
import io.reprise.codecs.SuspensionBeganDecoder;
import io.reprise.codecs.SuspensionEndedDecoder;
import io.reprise.codecs.TakeOverCompletedDecoder;
import io.reprise.codecs.TimerFiredDecoder;
import io.reprise.codecs.TradingStatusChangedDecoder;
import io.reprise.core.internal.dispatch.Handler;
import io.reprise.core.internal.dispatch.HandlerDispatcher;
import io.reprise.core.internal.dispatch.Handover;
import io.reprise.core.internal.dispatch.Lifecycle;
import io.reprise.core.internal.dispatch.MarketDataDispatcher;
import io.reprise.core.internal.dispatch.PlotRecorder;
import io.reprise.core.internal.dispatch.StrategyContext;
import io.reprise.core.internal.dispatch.TradingStatusDispatcher;
import io.reprise.core.internal.order.OrderManager;
import io.reprise.core.internal.schedule.Schedule;
import io.reprise.core.internal.series.SeriesGraph;
import io.reprise.core.spi.event.ControlEvents;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventLog;
import io.reprise.core.spi.event.Notices;
import io.reprise.core.spi.event.RecordFlags;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.ledger.Account;
import io.reprise.core.spi.ledger.Ledger;
import io.reprise.core.spi.time.Times;
import org.jspecify.annotations.Nullable;

/**
 * Runs a strategy. Its state changes only in answer to sequenced inputs, and its only output is decisions and notes, so
 * the same inputs give the same decisions. It cannot tell a backtest from a live run or a replay.
 */
public final class Processor {
    private final TimerFiredDecoder timerFired = new TimerFiredDecoder();
    private final StreamStatusChangedDecoder streamStatus = new StreamStatusChangedDecoder();
    private final transient Strategy strategy;
    private final StrategyContext context;
    private final Ledger ledger;
    private final EngineClock clock;
    private final ProcessorView view;
    private final Lifecycle lifecycle;
    private final Schedule schedule;
    private final SeriesGraph graph;
    private final PlotRecorder plots;
    private final OrderManager orderManager;
    private final HandlerDispatcher dispatcher;
    private final MarketDataDispatcher marketData;

    private transient @Nullable LedgerObserver observer;

    /** @param output takes each decision and note, stamped with engine time */
    public Processor(RunHeader header, Strategy strategy, EventLog output) {
        this.strategy = strategy;
        context = new StrategyContext(header, strategy, output);
        ledger = context.ledger;
        clock = context.clock;
        view = new ProcessorView(context);
        lifecycle = context.lifecycle;
        schedule = context.schedule;
        graph = context.graph;
        plots = context.plots;
        orderManager = context.orderManager;
        dispatcher = context.dispatcher;
        marketData = new MarketDataDispatcher(context);
    }

    public Strategy strategy() {
        return strategy;
    }

    public ProcessorView view() {
        return view;
    }

    /** Sets who else reads the ledger, before the first input. */
    public void observe(LedgerObserver ledgerObserver) {
        observer = ledgerObserver;
        context.orderEvents.forwardTo(ledgerObserver);
    }

    /** Handles an input, and then whatever that caused. Only a failing journal throws; other faults end the run. */
    public void onInput(Event event) {
        onRecord(event);
        if (event.hasFlag(RecordFlags.ENDS_INTERVAL)) {
            endIntervalOfInput();
        }
    }

    /** Handles an input's message, and leaves its flags to the caller. */
    void onRecord(Event event) {
        if (event.type() == BarDecoder.TEMPLATE_ID) {
            onBar(event);
        } else if (event.type() == IntervalEndedDecoder.TEMPLATE_ID) {
            onIntervalEnded(event);
        } else {
            onAny(event);
        }
    }

    /** A bar and the end of its interval are the commonest inputs, so each has a method that does only what it needs. */
    private void onBar(Event bar) {
        clock.onInput(bar);
        try {
            ledger.onBar(bar);
            onBooked(bar);
            marketData.onBar(bar);
        } catch (Throwable fault) {
            context.failures.outsideHandler(fault);
        }
    }

    void onIntervalEnded(Event event) {
        clock.onInput(event);
        onIntervalEnded();
    }

    void endIntervalOfInput() {
        if (context.failures.first() == null) {
            onIntervalEnded();
        }
    }

    private void onIntervalEnded() {
        try {
            endInterval();
            if (orderManager.hasRefusals()) {
                context.orderEvents.deliverRefusals();
            }
        } catch (Throwable fault) {
            context.failures.outsideHandler(fault);
        }
    }

    private void onAny(Event event) {
        clock.onInput(event);
        try {
            ledger.apply(event);
            onBooked(event);
            if (event.isMarketData()) {
                marketData.onOther(event);
            } else if (event.type() == OrderReducedDecoder.TEMPLATE_ID) {
                orderManager.reduce(event.as(new OrderReducedDecoder()));
            } else if (event.type() == ExecutionDecoder.TEMPLATE_ID
                    || event.type() == ExecutionCorrectedDecoder.TEMPLATE_ID) {
                // Both begin with the order's id.
                orderManager.afterFillOf(
                        event.longAt(ExecutionDecoder.orderEncodingOffset()),
                        event.type() == ExecutionCorrectedDecoder.TEMPLATE_ID);
            } else if (!event.isReport()) {
                onOther(event);
            }
            if (orderManager.hasRefusals()) {
                context.orderEvents.deliverRefusals();
            }
        } catch (Throwable fault) {
            context.failures.outsideHandler(fault);
        }
    }

    long nextTimerId() {
        return context.timers.nextId();
    }

    private void onBooked(Event input) {
        if (observer != null) {
            observer.onBooked(input);
        }
    }

    private void endInterval() {
        final long end = schedule.endInterval();
        graph.countInterval();
        mark();
        dispatcher.callPreManagedCode();
        graph.evaluateInterval(end);
        schedule.advance();
        plots.onInterval();
        if (lifecycle.hasWarmedUp() || context.warmUp.isOver(schedule.count())) {
            lifecycle.beginNext();
            dispatcher.callNext();
            lifecycle.endNext();
        }
    }

    private void mark() {
        clock.markDue(Times.NEVER);
        orderManager.checkLossLimit();
    }

    private void onOther(Event event) {
        switch (event.type()) {
            case MarkedToMarketDecoder.TEMPLATE_ID -> mark();
            case StreamStatusChangedDecoder.TEMPLATE_ID -> {
                final StreamStatusChangedDecoder in = event.as(streamStatus);
                context.universe.streamView(in.stream()).status(in.status());
                schedule.chooseLead();
            }
            case TimerFiredDecoder.TEMPLATE_ID -> onTimer(event.as(timerFired).timer());
            case NoticeDecoder.TEMPLATE_ID -> onNotice(event.as(new NoticeDecoder()));
            case PhaseChangedDecoder.TEMPLATE_ID ->
                TradingStatusDispatcher.onPhase(
                        event.as(new PhaseChangedDecoder()).phase(), context, marketData);
            case TradingStatusChangedDecoder.TEMPLATE_ID ->
                TradingStatusDispatcher.onOwnStatus(event.as(new TradingStatusChangedDecoder()), context);
            case OldDataChangedDecoder.TEMPLATE_ID ->
                lifecycle.inOldData(event.as(new OldDataChangedDecoder()).old() == Bool.TRUE);
            case CancelRepeatedDecoder.TEMPLATE_ID ->
                orderManager.repeatCancel(event.as(new CancelRepeatedDecoder()).order());
            case StreamDefinedDecoder.TEMPLATE_ID -> {
                final int id = event.as(new StreamDefinedDecoder()).stream();
                context.universe.define(
                        id, ledger.account().position(id).terms().info());
                marketData.onDefined(id);
            }
            case StartDecoder.TEMPLATE_ID -> {
                schedule.onStart();
                dispatcher.call(Handler.START);
            }
            case PrepareDecoder.TEMPLATE_ID -> onPrepare();
            case TakeOverCompletedDecoder.TEMPLATE_ID -> {
                marketData.evaluate();
                Handover.complete(event, context);
            }
            case CancelAllDecoder.TEMPLATE_ID -> orderManager.cancelAll();
            case SuspensionBeganDecoder.TEMPLATE_ID -> TradingStatusDispatcher.onSuspension(true, context);
            case SuspensionEndedDecoder.TEMPLATE_ID -> TradingStatusDispatcher.onSuspension(false, context);
            case StopDecoder.TEMPLATE_ID -> onStop(ControlEvents.endTypeOf(event));
            default -> {}
        }
    }

    private void onPrepare() {
        ledger.account().requireRates();
        lifecycle.enter(Lifecycle.Stage.PREPARING);
        graph.open();
        dispatcher.call(Handler.PREPARE);
        graph.compile();
        lifecycle.enter(Lifecycle.Stage.RUNNING);
        if (context.failures.first() == null) {
            schedule.begin();
            context.warmUp.begin();
        }
    }

    private void onTimer(long id) {
        final String name = context.timers.fire(id);
        if (name != null) {
            marketData.evaluateAndCheckLoss();
            dispatcher.call(Handler.TIMER, name);
        }
    }

    private void onNotice(NoticeDecoder notice) {
        final String text = notice.text();
        marketData.evaluateAndCheckLoss();
        switch (notice.kind()) {
            case COMMAND -> onCommand(Json.parse(text));
            case MESSAGE -> dispatcher.call(Handler.MESSAGE, Json.parse(text));
            case ERROR -> dispatcher.call(Handler.ERROR, Json.parse(text));
            default -> dispatcher.call(Handler.SIGNAL, text);
        }
    }

    private void onCommand(Json command) {
        switch (Notices.verbOf(command)) {
            case "halt" -> orderManager.halt(false);
            case "resume" -> orderManager.resume();
            case "stop" -> lifecycle.requestEnd(EndType.STOPPED);
            default -> {}
        }
        dispatcher.call(Handler.COMMAND, command);
    }

    private void onStop(EndType endType) {
        lifecycle.end(endType);
        if (context.failures.first() == null) {
            marketData.evaluate();
        }
        dispatcher.end();
        if (endType == EndType.ERROR) {
            return;
        }
        // Fails the run if its closing equity overflows.
        ledger.amount(Account::equity);
        view.unreadArguments().forEach((name, warning) -> context.outbox.warn(warning));
        if (!lifecycle.hasWarmedUp()) {
            context.warmUp.onStop(schedule.count());
        }
    }
}
