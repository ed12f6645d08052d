package io.reprise.live.simulation.disk;

import static io.reprise.live.simulation.disk.SimulatedDisk.SECTOR;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** After a power cut, its length and each of its sectors are as they were at some moment since it was last forced. */
final class DiskFile implements DiskNode {
    private final List<Change> unsynced = new ArrayList<>();
    private byte[] bytes = new byte[0];
    private int size;
    private int syncedSize;

    /** Whether another file may have the same array, which must then be copied before it is changed. */
    private boolean shared;

    /** What a write or a truncation replaced, and the length that it left. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Change(int position, int length, byte[] before, int size) {}

    int size() {
        return size;
    }

    /** Up to here a write needs no new space. */
    int allocated() {
        return (size + SECTOR - 1) / SECTOR * SECTOR;
    }

    int read(ByteBuffer into, int position) {
        if (position >= size) {
            return -1;
        }
        int count = Math.min(into.remaining(), size - position);
        into.put(bytes, position, count);
        return count;
    }

    void write(ByteBuffer from, int position, int count) {
        if (position + count > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.max(position + count, bytes.length * 5 / 4));
            shared = false;
        }
        change(position, count, Math.max(size, position + count));
        from.get(bytes, position, count);
    }

    void truncate(int length) {
        int old = size;
        if (length < old) {
            change(length, old - length, length);
            Arrays.fill(bytes, length, old, (byte) 0);
        }
    }

    @Override
    public void force() {
        unsynced.clear();
        syncedSize = size;
    }

    @Override
    public void cutPower(Random random, double chance) {
        if (unsynced.isEmpty()) {
            return;
        }
        unshare();
        int[] kept = new int[bytes.length / SECTOR + 1];
        Arrays.setAll(kept, sector -> changesKept(random, chance));
        for (int index = unsynced.size() - 1; index >= 0; index--) {
            Change change = unsynced.get(index);
            int end = change.position + change.length;
            for (int at = change.position; at < end; at = (at / SECTOR + 1) * SECTOR) {
                if (index >= kept[at / SECTOR]) {
                    undo(change, at, Math.min(end, (at / SECTOR + 1) * SECTOR));
                }
            }
        }
        int lengths = changesKept(random, chance);
        size = lengths == 0 ? syncedSize : unsynced.get(lengths - 1).size;
        Arrays.fill(bytes, size, bytes.length, (byte) 0);
        force();
    }

    @Override
    public DiskFile copy() {
        DiskFile copy = new DiskFile();
        copy.bytes = bytes;
        copy.shared = true;
        shared = true;
        copy.size = size;
        copy.force();
        return copy;
    }

    private void unshare() {
        bytes = shared ? bytes.clone() : bytes;
        shared = false;
    }

    private void change(int position, int length, int newSize) {
        unshare();
        byte[] before = position >= size ? new byte[0] : Arrays.copyOfRange(bytes, position, position + length);
        unsynced.add(new Change(position, length, before, newSize));
        size = newSize;
    }

    private void undo(Change change, int from, int to) {
        if (change.before.length == 0) {
            Arrays.fill(bytes, from, to, (byte) 0);
        } else {
            System.arraycopy(change.before, from - change.position, bytes, from, to - from);
        }
    }

    private int changesKept(Random random, double chance) {
        return random.nextDouble() < chance ? unsynced.size() : chance == 0 ? 0 : random.nextInt(unsynced.size());
    }
}
