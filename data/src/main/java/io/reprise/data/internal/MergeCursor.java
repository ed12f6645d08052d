package io.reprise.data.internal;

import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.time.Times;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Several cursors as one: by time, then by {@link InstantOrder} if that is asked for, and then by their order in the
 * list. It is a tree of losers: a record costs one comparison for each level, all on small arrays.
 */
final class MergeCursor implements Cursor {
    private final Cursor[] cursors;
    private final int[][] streamIds;
    private final @Nullable Event[] heads;
    private final long[] times;

    /** Decides between heads of one time: the lower goes first. */
    private final int[] priorities;

    private final boolean ranked;

    /** Node 0 holds the winner. Each other node holds the loser of its match, and leaf {@code i} is node {@code n + i}. */
    private final int[] tree;

    private boolean started;

    /** @param streamIds for each source, the new id of each of its streams */
    MergeCursor(List<Source> sources, int[][] streamIds, boolean ranked, long from) {
        this.streamIds = streamIds;
        this.ranked = ranked;
        cursors = new Cursor[sources.size()];
        heads = new Event[cursors.length];
        times = new long[cursors.length];
        priorities = new int[cursors.length];
        tree = new int[cursors.length];
        try {
            Arrays.setAll(cursors, i -> sources.get(i).open(from));
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    @Override
    public @Nullable Event next() {
        if (!started) {
            started = true;
            for (int i = 0; i < cursors.length; i++) {
                advance(i);
            }
            tree[0] = buildTree(1);
        } else if (heads[tree[0]] != null) {
            // The winner's cursor moves only here, since the record that it returned had to stay valid until this call.
            advance(tree[0]);
            updateTree(tree[0]);
        }
        final Event event = heads[tree[0]];
        return event == null ? null : event.stream(streamIds[tree[0]][event.stream()]);
    }

    @Override
    public double progress() {
        double sum = 0;
        for (Cursor cursor : cursors) {
            sum += cursor.progress();
        }
        return sum / cursors.length;
    }

    @Override
    public void close() {
        Arrays.stream(cursors).filter(Objects::nonNull).forEach(Cursor::close);
    }

    /** The source of the latest record. */
    int winner() {
        return tree[0];
    }

    /** A source's next record or, for the {@link #winner}, the latest. Null if it has no more. */
    @Nullable
    Event head(int source) {
        return heads[source];
    }

    private void advance(int source) {
        final Event event = cursors[source].next();
        if (heads[source] != event) {
            heads[source] = event;
        }
        times[source] = event == null ? Times.NEVER : event.time();
        priorities[source] = ranked && event != null ? InstantOrder.rank(event) * cursors.length + source : source;
    }

    private int buildTree(int node) {
        if (node >= tree.length) {
            return node - tree.length;
        }
        final int left = buildTree(2 * node);
        final int right = buildTree(2 * node + 1);
        tree[node] = precedes(left, right) ? right : left;
        return precedes(left, right) ? left : right;
    }

    private void updateTree(int source) {
        int winner = source;
        for (int node = (source + tree.length) >> 1; node > 0; node >>= 1) {
            final int rival = tree[node];
            if (precedes(rival, winner)) {
                tree[node] = winner;
                winner = rival;
            }
        }
        tree[0] = winner;
    }

    private boolean precedes(int a, int b) {
        return times[a] < times[b] || (times[a] == times[b] && priorities[a] < priorities[b]);
    }
}
