package io.reprise.fix.internal.orders;

import io.reprise.fix.internal.message.Outgoing;
import io.reprise.fix.internal.message.Rejection;
import io.reprise.fix.internal.message.Requests;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Requests of one type that the venue answers with several reports, as it does for open orders and for positions. Many venues
 * refuse them or ignore them, and the answer is then null.
 */
final class ListRequests<T> {
    /** Shorter than the time in which the run expects an answer. */
    private static final int FIRST_WAIT_SECONDS = 4;

    /** The wait for a venue that is known to answer. */
    private static final int LATER_WAIT_SECONDS = 10;

    private final Map<String, Pending<T>> pending = new LinkedHashMap<>();
    private final Requests requests;
    private final Function<String, Outgoing> writer;
    private boolean refused;
    private boolean ignored;
    private boolean answered;

    private static final class Pending<T> {
        final Consumer<@Nullable List<T>> answer;
        final List<T> items = new ArrayList<>();
        int expected = -1;
        int received;
        int quietSeconds;

        Pending(Consumer<@Nullable List<T>> answer) {
            this.answer = answer;
        }
    }

    /** @param writer writes the request that has this id */
    ListRequests(Requests requests, boolean enabled, Function<String, Outgoing> writer) {
        this.requests = requests;
        this.writer = writer;
        refused = !enabled;
    }

    /** A venue that has ignored a request is still asked, in case it answers after all, but nothing waits for it. */
    void request(Consumer<@Nullable List<T>> answer) {
        if (refused || ignored) {
            answer.accept(null);
        }
        if (!refused) {
            final String id = requests.newId();
            pending.put(id, new Pending<>(ignored ? list -> {} : answer));
            requests.send(writer.apply(id));
        }
    }

    /**
     * Takes one message of an answer.
     *
     * @param reports 1 if it counts as one of the answer's reports, or 0 if it only announces them
     * @param item what it adds to the list, if anything
     * @param expected how many reports the answer has, or -1 if the message does not say
     */
    void onPart(String id, int reports, @Nullable T item, int expected, boolean last) {
        answered = true;
        ignored = false;
        final Pending<T> request = pending.get(id);
        if (request == null) {
            return;
        }
        if (item != null) {
            request.items.add(item);
        }
        request.quietSeconds = 0;
        request.received += reports;
        request.expected = Math.max(request.expected, expected);
        if (last || (request.expected >= 0 && request.received >= request.expected)) {
            pending.remove(id);
            // A list that lacks a report would pass for the whole account.
            request.answer.accept(request.received < request.expected ? null : request.items);
        }
    }

    /** A rejection that names no request is for the oldest. */
    void onRejected(Rejection rejection) {
        refused |= rejection.isPermanent() && !answered;
        fail(rejection.id().isEmpty() ? pending.keySet().stream().findFirst().orElse("") : rejection.id());
    }

    void fail(String id) {
        final Pending<T> request = pending.remove(id);
        if (request != null) {
            request.answer.accept(null);
        }
    }

    /** Ends each answer that has fallen silent. One that never said how long it is, is taken to be whole. */
    void onSecond() {
        for (String id : List.copyOf(pending.keySet())) {
            final Pending<T> request = pending.get(id);
            if (request == null) {
                continue;
            }
            final boolean whole = request.received > 0 && request.expected < 0;
            if (++request.quietSeconds >= (answered && !whole ? LATER_WAIT_SECONDS : FIRST_WAIT_SECONDS)) {
                pending.remove(id);
                ignored |= !answered;
                request.answer.accept(whole ? request.items : null);
            }
        }
    }

    void clear() {
        pending.clear();
    }
}
