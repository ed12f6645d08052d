package io.reprise.core.spi.ledger;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Orders by id. Ids count up, so their low bits spread them perfectly, and neighbours in time are neighbours in memory.
 * The few that share a slot are chained through themselves, so nothing is allocated for an entry.
 */
public final class OrderTable<T extends OrderTable.Entry> {
    /** What a table holds. It is in at most one. */
    public abstract static class Entry {
        private @Nullable Entry chained;
        private long key;
    }

    private @Nullable Entry[] slots = new Entry[16];
    private int size;

    @SuppressWarnings("unchecked")
    public @Nullable T get(long id) {
        Entry entry = slots[slotOf(id)];
        while (entry != null && entry.key != id) {
            entry = entry.chained;
        }
        return (T) entry;
    }

    /** Replaces any entry that has this id. */
    public void put(long id, T order) {
        final Entry entry = order;
        remove(id);
        if (++size > slots.length / 2) {
            final List<T> all = values();
            slots = new Entry[2 * slots.length];
            all.forEach(this::link);
        }
        entry.key = id;
        link(entry);
    }

    public void remove(long id) {
        Entry before = null;
        for (Entry entry = slots[slotOf(id)]; entry != null; entry = entry.chained) {
            if (entry.key == id) {
                if (before == null) {
                    slots[slotOf(id)] = entry.chained;
                } else {
                    before.chained = entry.chained;
                }
                entry.chained = null;
                size--;
                return;
            }
            before = entry;
        }
    }

    public int size() {
        return size;
    }

    /** A copy, in no particular order. */
    @SuppressWarnings("unchecked")
    public List<T> values() {
        final List<T> all = new ArrayList<>(size);
        for (Entry first : slots) {
            for (Entry entry = first; entry != null; entry = entry.chained) {
                all.add((T) entry);
            }
        }
        return all;
    }

    private void link(Entry entry) {
        final int slot = slotOf(entry.key);
        entry.chained = slots[slot];
        slots[slot] = entry;
    }

    /** Folding in the higher bits keeps apart the survivors of a strategy that leaves every 1,024th order resting. */
    private int slotOf(long id) {
        return (int) (id + (id >>> 8) + (id >>> 16)) & (slots.length - 1);
    }
}
