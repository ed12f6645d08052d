package io.reprise.core.internal.engine;

import io.reprise.api.EndType;
import io.reprise.api.Json;
import io.reprise.api.Strategy;
import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.CancelAllDecoder;
import io.reprise.codecs.IntervalEndedDecoder;
import io.reprise.codecs.NoticeDecoder;
import io.reprise.codecs.OrderReducedDecoder;
import io.reprise.codecs.PhaseChangedDecoder;
import io.reprise.codecs.PhaseCode;
import io.reprise.codecs.PrepareDecoder;
import io.reprise.codecs.StartDecoder;
import io.reprise.codecs.StopDecoder;
import io.reprise.codecs.StreamDefinedDecoder;
import io.reprise.codecs.TimerFiredDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.RepriseException;
import io.reprise.core.internal.event.Codes;
import io.reprise.core.internal.event.Event;
import io.reprise.core.internal.event.EventLog;
import io.reprise.core.internal.event.RunHeader;
import io.reprise.core.internal.ledger.Ledger;
import io.reprise.core.internal.series.Graph;
import io.reprise.core.internal.strategy.Context;
import io.reprise.core.internal.strategy.Dispatcher;
import io.reprise.core.internal.strategy.Handler;
import io.reprise.core.internal.strategy.Lifecycle;
import io.reprise.core.internal.strategy.OrderDesk;
import io.reprise.core.internal.strategy.Outbox;
import io.reprise.core.internal.strategy.Plots;
import io.reprise.core.internal.strategy.Schedule;
import io.reprise.core.internal.time.Times;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Runs a strategy. It changes only in answer to sequenced inputs, and speaks only by emitting decisions and notes, so
 * the same inputs give the same decisions. It cannot tell a backtest from a live run or a replay.
 */
public final class Processor {
    private final TimerFiredDecoder timerFired = new TimerFiredDecoder();
    private final Context context;
    private final Ledger ledger;
    private final Outbox outbox;
    private final Lifecycle lifecycle;
    private final Schedule schedule;
    private final Graph graph;
    private final Plots plots;
    private final OrderDesk desk;
    private final Dispatcher dispatcher;
    private final OrderEvents orderEvents = new OrderEvents();
    private final MarketEvents marketEvents;

    /** @param output takes each decision and note, stamped with engine time */
    public Processor(RunHeader header, Strategy strategy, EventLog output) {
        context = new Context(header, strategy, output, orderEvents);
        ledger = context.ledger();
        outbox = context.outbox();
        lifecycle = context.lifecycle();
        schedule = context.schedule();
        graph = context.graph();
        plots = context.plots();
        desk = context.desk();
        dispatcher = context.dispatcher();
        marketEvents = new MarketEvents(context);
        orderEvents.bind(context);
    }

    /** For whoever drives or inspects the run, between inputs. Nothing may be changed through it. */
    public Context context() {
        return context;
    }

    /** Why the run should now be sent its {@code Stop}, or null if it should go on. */
    public @Nullable EndType endWanted() {
        return context.agenda().endWanted();
    }

    public @Nullable RepriseException failure() {
        return dispatcher.failure();
    }

    /** Handles an input, and then whatever that caused. Only a failing journal throws; other faults end the run. */
    public void onInput(Event event) {
        if (event.type() == BarDecoder.TEMPLATE_ID) {
            onBar(event);
        } else if (event.type() == IntervalEndedDecoder.TEMPLATE_ID) {
            onIntervalEnded(event);
        } else {
            onAny(event);
        }
    }

    /** The two inputs of every bar have short ways of their own. No handler hears this one. */
    private void onBar(Event bar) {
        outbox.onInput(bar);
        try {
            ledger.onBar(bar);
            marketEvents.onBar(bar);
        } catch (Throwable fault) {
            fail(fault);
        }
    }

    void onIntervalEnded(Event event) {
        outbox.onInput(event);
        try {
            endInterval();
            if (desk.hasRefusals()) {
                orderEvents.deliverRefusals();
            }
        } catch (Throwable fault) {
            fail(fault);
        }
    }

    private void onAny(Event event) {
        outbox.onInput(event);
        try {
            ledger.apply(event);
            if (event.isMarketData()) {
                marketEvents.on(event);
            } else if (event.type() == OrderReducedDecoder.TEMPLATE_ID) {
                desk.reduce(event.as(new OrderReducedDecoder()));
            } else if (!event.isReport()) {
                onOther(event);
            }
            if (desk.hasRefusals()) {
                orderEvents.deliverRefusals();
            }
        } catch (Throwable fault) {
            fail(fault);
        }
    }

    /** A user's own indicator or schedule runs outside any handler, and so does the account. */
    private void fail(Throwable fault) {
        dispatcher.fail(
                fault instanceof ArithmeticException overflow && isOurs(overflow)
                        ? new BadInputException(
                                "an amount grew too large for the account at " + Times.format(outbox.now())
                                        + "; lower precision.money or precision.quantity in the configuration",
                                overflow)
                        : fault);
    }

    private void endInterval() {
        final long end = schedule.close();
        desk.checkLossLimit();
        dispatcher.callPreManagedCode();
        graph.evaluateInterval(end);
        schedule.advance();
        plots.onInterval();
        if (lifecycle.beginNext(schedule.count())) {
            dispatcher.callNext();
            lifecycle.endNext();
        }
    }

    private void onOther(Event event) {
        switch (event.type()) {
            case TimerFiredDecoder.TEMPLATE_ID -> onTimer(event.as(timerFired).timer());
            case NoticeDecoder.TEMPLATE_ID -> onNotice(event.as(new NoticeDecoder()));
            case PhaseChangedDecoder.TEMPLATE_ID ->
                onPhase(event.as(new PhaseChangedDecoder()).phase());
            case StreamDefinedDecoder.TEMPLATE_ID -> {
                final int id = event.as(new StreamDefinedDecoder()).stream();
                context.universe()
                        .define(id, ledger.account().position(id).terms().info());
                marketEvents.onDefined(id);
            }
            case StartDecoder.TEMPLATE_ID -> {
                schedule.open();
                dispatcher.call(Handler.START);
            }
            case PrepareDecoder.TEMPLATE_ID -> onPrepare();
            case CancelAllDecoder.TEMPLATE_ID -> desk.cancelAll();
            case StopDecoder.TEMPLATE_ID ->
                onStop(Codes.END.decode(event.as(new StopDecoder()).endType()));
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
        if (failure() == null) {
            schedule.begin();
        }
    }

    private void onTimer(long id) {
        final String name = context.timers().fire(id);
        if (name != null) {
            marketEvents.settle();
            dispatcher.call(Handler.TIMER, name);
        }
    }

    private void onNotice(NoticeDecoder notice) {
        final String text = notice.text();
        marketEvents.settle();
        switch (notice.kind()) {
            case COMMAND -> onCommand(Json.parse(text));
            case MESSAGE -> dispatcher.call(Handler.MESSAGE, Json.parse(text));
            case ERROR -> dispatcher.call(Handler.ERROR, Json.parse(text));
            default -> dispatcher.call(Handler.SIGNAL, text);
        }
    }

    private void onCommand(Json command) {
        switch (Notices.verbOf(command)) {
            case "halt" -> desk.halt(false);
            case "resume" -> desk.resume();
            case "stop" -> lifecycle.wantEnd(EndType.STOPPED);
            default -> {}
        }
        dispatcher.call(Handler.COMMAND, command);
    }

    private void onPhase(PhaseCode phase) {
        final boolean wasDisconnected = lifecycle.phase() == PhaseCode.DISCONNECTED;
        final boolean wentLive = lifecycle.enter(phase);
        if (wasDisconnected && phase != PhaseCode.DISCONNECTED && desk.isHalted()) {
            desk.cancelAll();
        }
        if (wentLive) {
            marketEvents.settle();
            dispatcher.call(Handler.LIVE);
        }
    }

    private void onStop(EndType endType) {
        lifecycle.end(endType);
        if (failure() == null) {
            marketEvents.evaluate();
        }
        dispatcher.end();
        if (endType == EndType.ERROR) {
            return;
        }
        // Throws if the result cannot be stated.
        ledger.account().equity();
        for (String name : context.arguments().unread()) {
            outbox.warn("the strategy never read the argument " + name + "; it asked for "
                    + context.arguments().asked());
        }
        if (!lifecycle.hasWarmedUp() && graph.coldSeries() != null) {
            outbox.warn("onNext never ran, because " + graph.coldSeries() + " had no value after " + schedule.count()
                    + (schedule.count() == 1 ? " interval" : " intervals"));
        }
    }

    /** Whether an overflow came from the engine's exact arithmetic, and not from a user's indicator. */
    private static boolean isOurs(ArithmeticException e) {
        return Arrays.stream(e.getStackTrace())
                .anyMatch(frame -> frame.getClassName().startsWith(Ledger.class.getPackageName()));
    }
}
