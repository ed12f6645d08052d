package io.reprise.report;

import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.JournalCursor;
import io.reprise.core.spi.event.JournalMark;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A journal's cursor over records in memory. Those after the opening and up to some record may count as pruned. */
final class ScriptedJournal implements JournalCursor {
    private final List<Event> records;
    private final int opening;
    private final long prunedThrough;
    private int read;

    ScriptedJournal(List<Event> records, int opening, long prunedThrough) {
        this.records = records;
        this.opening = opening;
        this.prunedThrough = prunedThrough;
    }

    /** For a backtest's records, which are read in one go and need no marks. */
    static JournalCursor of(Cursor records) {
        return new JournalCursor() {
            @Override
            public @Nullable Event next() {
                return records.next();
            }

            @Override
            public JournalMark mark() {
                return new JournalMark(0, 0);
            }

            @Override
            public JournalMark markBefore() {
                return mark();
            }

            @Override
            public boolean skipTo(JournalMark mark) {
                return false;
            }

            @Override
            public boolean isPruned() {
                return false;
            }
        };
    }

    @Override
    public @Nullable Event next() {
        if (read >= opening && read < prunedThrough) {
            throw new AssertionError("record " + (read + 1) + " has been pruned");
        }
        return read < records.size() ? records.get(read++) : null;
    }

    @Override
    public JournalMark mark() {
        return markAfter(read);
    }

    @Override
    public JournalMark markBefore() {
        return markAfter(read - 1);
    }

    @Override
    public boolean skipTo(JournalMark mark) {
        final long sequence = mark.sequence();
        if (sequence < Math.max(read, prunedThrough)
                || sequence > records.size()
                || !mark.equals(markAfter((int) sequence))) {
            return false;
        }
        read = (int) sequence;
        return true;
    }

    @Override
    public boolean isPruned() {
        return prunedThrough > opening;
    }

    /** The records' times and types stand for their history. */
    private JournalMark markAfter(int count) {
        long hash = 0;
        for (int i = 0; i < count; i++) {
            hash = 31 * (31 * hash + records.get(i).time()) + records.get(i).type();
        }
        return new JournalMark(count, hash);
    }
}
