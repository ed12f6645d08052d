package io.reprise.core.internal.dispatch;

/** The methods through which a strategy is called. */
public enum Handler {
    START("onStart"),
    PREPARE("onPrepare"),
    PRE_MANAGED_CODE("onPreManagedCode"),
    NEXT("onNext"),
    END("onEnd"),
    QUOTE("onQuote"),
    TRADE("onTrade"),
    BOOK("onBook"),
    TRANSACTION("onTransaction"),
    ORDER_FILLED("onOrderFilled"),
    ORDER_PARTIALLY_FILLED("onOrderPartiallyFilled"),
    ORDER_STATUS_CHANGED("onOrderStatusChanged"),
    ORDER_REJECTED("onOrderRejected"),
    ORDER_CANCEL_REJECTED("onOrderCancelRejected"),
    ORDER_REPLACE_REJECTED("onOrderReplaceRejected"),
    COMMAND("onCommand"),
    VALIDATE_COMMAND("validateCommand"),
    MESSAGE("onMessage"),
    ERROR("onError"),
    SIGNAL("onSignal"),
    TIMER("onTimer"),
    LIVE("onLive"),
    EXCEPTION("onException"),
    STATE_FOR_SUCCESSOR("stateForSuccessor"),
    TAKE_OVER("onTakeOver"),
    TRADING_STATUS("onTradingStatus");

    private final String method;

    Handler(String method) {
        this.method = method;
    }

    public String method() {
        return method;
    }
}
