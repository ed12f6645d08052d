package io.reprise.core.spi.state;

import org.jspecify.annotations.Nullable;

/** A state cannot be saved or restored. The message is one line, and names the field if there is one. */
public final class StateException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public StateException(String message) {
        super(message);
    }

    public StateException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
