package io.reprise.live.simulation.disk;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** A power cut keeps any subset of the changes to its names since it was last forced. A rename within it is one change. */
final class DiskFolder implements DiskNode {
    private final List<Change> unsynced = new ArrayList<>();
    private final Map<String, DiskNode> synced = new LinkedHashMap<>();
    private Map<String, DiskNode> entries = new LinkedHashMap<>();

    /** @param name the node's from now on, or null if it has none here */
    private record Change(DiskNode node, String name) {
        void applyTo(Map<String, DiskNode> names) {
            names.values().remove(node);
            if (name != null) {
                names.put(name, node);
            }
        }
    }

    /** Null if there is none. */
    DiskNode get(String name) {
        return entries.get(name);
    }

    List<String> names() {
        return List.copyOf(entries.keySet());
    }

    /** Gives a node this name, in place of any that it has here. */
    void name(DiskNode node, String name) {
        Change change = new Change(node, name);
        change.applyTo(entries);
        unsynced.add(change);
    }

    void remove(DiskNode node) {
        name(node, null);
    }

    @Override
    public void force() {
        unsynced.forEach(change -> change.applyTo(synced));
        unsynced.clear();
    }

    @Override
    public void cutPower(Random random, double chance) {
        unsynced.removeIf(change -> random.nextDouble() >= chance);
        force();
        entries = new LinkedHashMap<>(synced);
        entries.values().forEach(node -> node.cutPower(random, chance));
    }

    @Override
    public DiskFolder copy() {
        DiskFolder copy = new DiskFolder();
        entries.forEach((name, node) -> copy.entries.put(name, node.copy()));
        copy.synced.putAll(copy.entries);
        return copy;
    }
}
