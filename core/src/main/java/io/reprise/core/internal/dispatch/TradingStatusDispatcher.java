package io.reprise.core.internal.dispatch;

import static java.util.Objects.requireNonNull;

import io.reprise.api.TradingStatus;
import io.reprise.codecs.PhaseCode;
import io.reprise.codecs.TradingStatusChangedDecoder;
import io.reprise.core.internal.instrument.InstrumentView;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.time.Times;
import java.util.List;

/** Applies the inputs that change which instruments can be traded, and tells the strategy of each change. */
public final class TradingStatusDispatcher {
    private TradingStatusDispatcher() {}

    public static void onPhase(PhaseCode phase, StrategyContext context, MarketDataDispatcher marketData) {
        final Lifecycle lifecycle = context.lifecycle;
        final boolean wasDisconnected = lifecycle.phase() == PhaseCode.DISCONNECTED;
        final List<TradingStatus> before = statuses(context);
        final boolean wentLive = lifecycle.enter(phase);
        if (wasDisconnected && phase != PhaseCode.DISCONNECTED) {
            context.orderManager.onReconnected();
        }
        if (wentLive) {
            marketData.evaluateAndCheckLoss();
        }
        announce(before, context);
        if (wentLive) {
            context.dispatcher.call(Handler.LIVE);
        }
    }

    public static void onSuspension(boolean suspended, StrategyContext context) {
        final List<TradingStatus> before = statuses(context);
        context.lifecycle.suspended(suspended);
        announce(before, context);
    }

    public static void onOwnStatus(TradingStatusChangedDecoder in, StrategyContext context) {
        final InstrumentView instrument =
                requireNonNull(context.universe.streamView(in.stream()).instrument());
        final TradingStatus before = instrument.standingStatus();
        context.lifecycle.ownStatus(in.stream(), EnumCodes.TRADING.decode(in.status()));
        context.schedule.onTradingStatus();
        if (isHeard(context)) {
            announce(instrument, before, context);
        }
    }

    /** Each instrument's, or none if the strategy does not listen. */
    private static List<TradingStatus> statuses(StrategyContext context) {
        return isHeard(context)
                ? context.universe.instruments().stream()
                        .map(instrument -> ((InstrumentView) instrument).standingStatus())
                        .toList()
                : List.of();
    }

    private static void announce(List<TradingStatus> before, StrategyContext context) {
        for (int i = 0; i < before.size(); i++) {
            announce((InstrumentView) context.universe.instrument(i), before.get(i), context);
        }
    }

    private static void announce(InstrumentView instrument, TradingStatus before, StrategyContext context) {
        if (instrument.standingStatus() != before) {
            context.graph.evaluate(Times.EARLIEST);
            context.dispatcher.call(Handler.TRADING_STATUS, instrument);
        }
    }

    private static boolean isHeard(StrategyContext context) {
        return context.lifecycle.stage() == Lifecycle.Stage.RUNNING
                && context.dispatcher.isOverridden(Handler.TRADING_STATUS);
    }
}
