package io.reprise.live.internal.engine;

import io.reprise.api.Strategy;
import io.reprise.codecs.PrepareDecoder;
import io.reprise.core.spi.event.Digest;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.state.ObjectGraph;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;

/** A run that follows a journal in memory, and throws unless it makes the recorded decisions. A place is an input's index. */
final class FollowedRun {
    private final Deque<Event> made = new ArrayDeque<>();
    private final List<Event> journal;
    private final RunState run;
    private int place;

    /** Handles the opening. */
    FollowedRun(List<Event> journal, Strategy strategy) {
        this.journal = journal;
        run = new RunState(RunHeader.decode(journal.get(0)), strategy, record -> {
            if (record.isDecision()) {
                made.add(record.copy());
            }
        });
        int prepare = 0;
        while (journal.get(prepare).type() != PrepareDecoder.TEMPLATE_ID) {
            prepare++;
        }
        followTo(placeAfter(journal, prepare));
        run.onPrepared();
    }

    /** The next input after a record, or the journal's end. */
    static int placeAfter(List<Event> journal, int index) {
        int next = index + 1;
        while (next < journal.size() && !journal.get(next).isInput()) {
            next++;
        }
        return Math.min(next, journal.size());
    }

    int place() {
        return place;
    }

    RunState run() {
        return run;
    }

    ObjectGraph graph() {
        return run.graph();
    }

    FollowedRun restore(byte[] saved, int savedAt, Predicate<String> fields) {
        graph().restore(saved, fields);
        place = savedAt;
        return this;
    }

    FollowedRun followTo(int end) {
        for (; place < end; place++) {
            Event record = journal.get(place);
            if (record.isInput()) {
                require(made.isEmpty());
                run.sequencer().replay(record.copy());
            } else if (record.isDecision()) {
                require(!made.isEmpty() && Digest.same(record, made.remove()));
            } else {
                run.follow(record);
            }
        }
        require(made.isEmpty());
        return this;
    }

    private void require(boolean sameDecisions) {
        if (!sameDecisions) {
            throw new IllegalStateException(
                    "the decisions differ at record " + (place + 1),
                    run.processor().failure());
        }
    }
}
