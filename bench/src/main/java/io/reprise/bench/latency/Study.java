package io.reprise.bench.latency;

import java.io.PrintWriter;
import java.util.Map;

/** What was found by repeating a {@link Trial} with and without the follower. */
interface Study {
    /** A map that may be added to. Times are in nanoseconds. */
    Map<String, Object> toJson();

    void print(PrintWriter text);
}
