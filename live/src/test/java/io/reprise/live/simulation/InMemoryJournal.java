package io.reprise.live.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.JournalCursor;
import io.reprise.core.spi.event.JournalMark;
import io.reprise.journal.spi.SnapshotStore;
import io.reprise.live.internal.engine.RunJournal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A journal in a list, as one process has it. */
final class InMemoryJournal implements RunJournal {
    private final List<Event> pending = new ArrayList<>();
    private final List<Event> records;
    private final SimulatedProcess process;

    InMemoryJournal(List<Event> records, SimulatedProcess process) {
        this.records = records;
        this.process = process;
    }

    @Override
    public boolean hasRun() {
        return !records.isEmpty();
    }

    @Override
    public JournalCursor recorded() {
        List<Event> all = List.copyOf(records);
        return new JournalCursor() {
            private int read;

            @Override
            public Event next() {
                return read < all.size() ? all.get(read++).copy() : null;
            }

            @Override
            public JournalMark mark() {
                return new JournalMark(read, 0);
            }

            @Override
            public JournalMark markBefore() {
                return new JournalMark(read - 1, 0);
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
    public SnapshotStore snapshots() {
        return new SnapshotStore(Path.of("no such run"), warning -> {});
    }

    @Override
    public JournalMark mark() {
        return new JournalMark(records.size(), 0);
    }

    @Override
    public void create(List<Event> opening) {
        opening.forEach(this::appendAhead);
        commit();
    }

    @Override
    public void resumeAfter(long sequence) {
        assertThat(sequence).isEqualTo(records.size());
    }

    @Override
    public void appendAhead(Event event) {
        pending.add(event.copy());
    }

    @Override
    public void append(Event event) {
        appendAhead(event);
        commit();
    }

    @Override
    public void force() {}

    @Override
    public boolean isNearlyFull() {
        return process.isDiskFull();
    }

    private void commit() {
        if (process.acts()) {
            records.addAll(pending);
        }
        pending.clear();
    }
}
