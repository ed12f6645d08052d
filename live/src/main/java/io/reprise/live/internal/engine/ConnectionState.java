package io.reprise.live.internal.engine;

import java.util.Arrays;

/** The steps of a connection from lost to trading, in order. */
public enum ConnectionState {
    DISCONNECTED(0),
    CATCHING_UP(1),
    INQUIRING(2),
    COMPARING(3),
    /** The venue's positions are not the run's. Only cancels leave, and the positions are compared again and again. */
    POSITIONS_DIFFER(4),
    RECONCILED(5);

    private final int code;

    ConnectionState(int code) {
        this.code = code;
    }

    /** @throws IllegalArgumentException if no link has that code */
    public static ConnectionState of(long code) {
        return Arrays.stream(values())
                .filter(connection -> connection.code == code)
                .findFirst()
                .orElseThrow(IllegalArgumentException::new);
    }

    /** Its number in the status file, which never changes. */
    public int code() {
        return code;
    }
}
