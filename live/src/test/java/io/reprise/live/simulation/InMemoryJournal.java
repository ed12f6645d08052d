package io.reprise.live.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.live.internal.engine.RunJournal;
import java.util.ArrayList;
import java.util.Iterator;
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
    public Cursor recorded() {
        Iterator<Event> all = List.copyOf(records).iterator();
        return records.isEmpty()
                ? null
                : new Cursor() {
                    @Override
                    public Event next() {
                        return all.hasNext() ? all.next().copy() : null;
                    }

                    @Override
                    public void close() {}
                };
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
