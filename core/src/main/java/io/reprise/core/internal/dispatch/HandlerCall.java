package io.reprise.core.internal.dispatch;

import io.reprise.api.RejectReason;

/** One call of a handler, with its arguments. Each handler has its own, which is reused. */
public final class HandlerCall {
    private final Handler handler;
    private final boolean overridden;
    private Object subject = "";
    private long orderId;
    private RejectReason reason = RejectReason.NONE;

    HandlerCall(Handler handler, boolean heard) {
        this.handler = handler;
        this.overridden = heard;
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

    /** A handler that the strategy does not override does nothing, and need not be called. */
    boolean isOverridden() {
        return overridden;
    }

    HandlerCall with(Object subject) {
        this.subject = subject;
        return this;
    }

    HandlerCall with(long orderId, RejectReason reason) {
        this.orderId = orderId;
        this.reason = reason;
        return this;
    }
}
