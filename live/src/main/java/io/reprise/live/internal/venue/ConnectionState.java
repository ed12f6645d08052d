package io.reprise.live.internal.venue;

import java.util.Arrays;

/** The steps of a connection from lost to trading, in order. */
public enum ConnectionState {
    DISCONNECTED(0, "disconnected"),
    CATCHING_UP(1, "catching up"),
    INQUIRING(2, "settling"),
    /** Cancels leave, but some instrument waits for its position to be compared. */
    COMPARING(3, "settling"),
    /** The venue has another position, or other orders, in some instrument. */
    POSITIONS_DIFFER(4, "positions differ"),
    RECONCILED(5, "live");

    private final int code;
    private final String text;

    ConnectionState(int code, String text) {
        this.code = code;
        this.text = text;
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

    /** What {@code status} calls it. */
    public String text() {
        return text;
    }
}
