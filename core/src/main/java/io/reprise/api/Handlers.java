package io.reprise.api;

import io.reprise.core.internal.dispatch.Handler;
import io.reprise.core.internal.dispatch.HandlerCall;
import io.reprise.core.internal.dispatch.Handover;
import io.reprise.core.internal.instrument.InstrumentView;
import java.util.List;

/**
 * What a {@link Strategy} may override. All handlers run on one thread and never nest: whatever one causes is delivered
 * after it returns.
 *
 * <p>At one instant the order is: fills, ticks, {@link #onPreManagedCode}, {@link #onNext}, timers, commands. For a fill
 * it is: {@link #onTransaction}, then {@link #onOrderPartiallyFilled} or {@link #onOrderFilled}, then {@link
 * #onOrderStatusChanged}. The position and the order are up to date before the first of them.
 */
abstract class Handlers {
    /** Once, first. The place to connect data of the strategy's own. */
    protected void onStart() {}

    /** Once, after {@code onStart}. The only place where series can be declared. */
    protected void onPrepare() {}

    /** Each interval, warm-up included, after the new bars are in and before the series derived from them move. */
    protected void onPreManagedCode() {}

    /** Each interval, from the first on which every declared series has a value. */
    protected void onNext() {}

    /** Once, last, however the run ends. No new order leaves from here. */
    protected void onEnd() {}

    /** Each quote, warm-up included. */
    protected void onQuote(Quote quote) {}

    /** Each trade that prints, warm-up included. */
    protected void onTrade(Trade trade) {}

    /** Each change of depth, warm-up included. */
    protected void onBook(Book book) {}

    /** Each execution of one of the strategy's orders, exactly once. */
    protected void onTransaction(Fill fill) {}

    protected void onOrderFilled(long orderId) {}

    protected void onOrderPartiallyFilled(long orderId) {}

    /** A venue's report, or a failed check, has changed an order's status. The strategy's own requests are not echoed. */
    protected void onOrderStatusChanged(long orderId, OrderStatus status) {}

    protected void onOrderRejected(long orderId, RejectReason reason, String text) {}

    protected void onOrderCancelRejected(long orderId, RejectReason reason, String text) {}

    protected void onOrderReplaceRejected(long orderId, RejectReason reason, String text) {}

    /** From an operator or a script. The engine has already acted on {@code halt}, {@code resume} and {@code stop}. */
    protected void onCommand(Json command) {}

    /**
     * Refuses a command, by throwing {@link Json#mustBe}: those of a backtest's script before the run begins, and an
     * operator's as it arrives. A replay does not call it, so what it changes in the strategy is taken back, and an order or a
     * timer from here is an error.
     */
    protected void validateCommand(Json command) {}

    protected void onMessage(Json message) {}

    /** Trouble outside the strategy, such as a lost connection, or a report for an unknown order. */
    protected void onError(Json error) {}

    protected void onSignal(String signal) {}

    protected void onTimer(String name) {}

    /** Once, when a live run has finished its backfill. */
    protected void onLive() {}

    /**
     * In a live run, an instrument has become tradable, has stopped being so, or has another reason not to be. The first
     * calls come just before {@code onLive}.
     */
    protected void onTradingStatus(Instrument instrument, TradingStatus status) {}

    /**
     * What a run that takes this one over is to get in {@link #onTakeOver}: JSON of up to {@link Json#MAX_LENGTH}
     * characters. It is asked of a copy that has replayed the journal, so it works after a kill too, and nothing that it
     * does reaches the run.
     */
    protected Json stateForSuccessor() {
        return Json.of(null);
    }

    /**
     * Once, in a run that takes over another: after the warm-up on that run's data, when the positions and orders have
     * just arrived, and before any fill that was missed. As until {@code onLive}, new orders are rejected, but cancels are kept.
     *
     * @param state from the predecessor's {@link #stateForSuccessor}; a JSON null if it gave none, or could not be asked
     * @param orders the working orders, oldest first, with the ids that they had
     */
    protected void onTakeOver(Json state, List<Order> orders) {}

    /** Another handler threw. Rethrowing ends the run with its journal intact; returning lets it go on. */
    protected void onException(RuntimeException exception) {
        throw exception;
    }

    /** Small enough for the compiler to inline, which the whole switch is not. */
    final void dispatch(HandlerCall call) {
        if (call.handler() == Handler.NEXT) {
            onNext();
        } else {
            dispatchAny(call);
        }
    }

    private void dispatchAny(HandlerCall call) {
        switch (call.handler()) {
            case START -> onStart();
            case PREPARE -> onPrepare();
            case PRE_MANAGED_CODE -> onPreManagedCode();
            case NEXT -> onNext();
            case END -> onEnd();
            case QUOTE -> onQuote((Quote) call.subject());
            case TRADE -> onTrade((Trade) call.subject());
            case BOOK -> onBook((Book) call.subject());
            case TRANSACTION -> onTransaction((Fill) call.subject());
            case ORDER_FILLED -> onOrderFilled(call.orderId());
            case ORDER_PARTIALLY_FILLED -> onOrderPartiallyFilled(call.orderId());
            case ORDER_STATUS_CHANGED -> onOrderStatusChanged(call.orderId(), (OrderStatus) call.subject());
            case ORDER_REJECTED -> onOrderRejected(call.orderId(), call.reason(), (String) call.subject());
            case ORDER_CANCEL_REJECTED -> onOrderCancelRejected(call.orderId(), call.reason(), (String) call.subject());
            case ORDER_REPLACE_REJECTED ->
                onOrderReplaceRejected(call.orderId(), call.reason(), (String) call.subject());
            case COMMAND -> onCommand((Json) call.subject());
            case VALIDATE_COMMAND -> validateCommand((Json) call.subject());
            case MESSAGE -> onMessage((Json) call.subject());
            case ERROR -> onError((Json) call.subject());
            case SIGNAL -> onSignal((String) call.subject());
            case TIMER -> onTimer((String) call.subject());
            case LIVE -> onLive();
            case TRADING_STATUS -> {
                final InstrumentView instrument = (InstrumentView) call.subject();
                onTradingStatus(instrument, instrument.standingStatus());
            }
            case STATE_FOR_SUCCESSOR -> ((Handover) call.subject()).state(stateForSuccessor());
            case TAKE_OVER -> {
                final Handover handover = (Handover) call.subject();
                onTakeOver(handover.state(), handover.orders());
            }
            case EXCEPTION -> onException((RuntimeException) call.subject());
        }
    }
}
