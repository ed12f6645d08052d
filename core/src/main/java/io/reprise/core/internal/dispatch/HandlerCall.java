package io.reprise.core.internal.dispatch;

import io.reprise.api.RejectReason;

/** One call of a handler, with its arguments. Each handler has its own, which is reused. */
public final class HandlerCall {
    private final Handler handler;
    private final boolean heard;
    private Object subject = "";
    private long orderId;
    private RejectReason reason = RejectReason.NONE;

    HandlerCall(Handler handler, boolean heard) {
        this.handler = handler;
        this.heard = heard;
    }

    public Handler handler() {
        return handler;
    }

    /** The argument that is an object, of whichever type the handler takes. */
    public Object subject() {
        return subject;
    }

    public long orderId() {
        return orderId;
    }

    public RejectReason reason() {
        return reason;
    }

    /** Whether the strategy has this handler. One that it lacks does nothing, and need not be called. */
    boolean isHeard() {
        return heard;
    }

    HandlerCall about(Object subject) {
        this.subject = subject;
        return this;
    }

    HandlerCall about(long orderId, RejectReason reason) {
        this.orderId = orderId;
        this.reason = reason;
        return this;
    }
}
