package io.reprise.simulator.internal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A binary min-heap, ordered by key and then by a tie-breaker. Each member owns its node, which knows its index, so
 * adding allocates nothing and removing needs no search.
 */
final class IndexedHeap<T> {
    /** A node is in at most one heap at a time. */
    static final class Node<T> {
        private final T owner;
        private @Nullable IndexedHeap<T> heap;
        private int index;
        private long key;
        private long tieBreaker;

        Node(T owner) {
            this.owner = owner;
        }

        boolean isQueued() {
            return heap != null;
        }

        boolean isIn(IndexedHeap<T> other) {
            return heap == other;
        }

        void unlink() {
            if (heap != null) {
                heap.remove(this);
            }
        }
    }

    @SuppressWarnings("unchecked")
    private Node<T>[] nodes = (Node<T>[]) new Node<?>[4];

    private int size;
    private long firstKey = Long.MAX_VALUE;

    /** Adds a node, and first removes it from any heap that holds it. */
    void add(Node<T> node, long key, long tieBreaker) {
        node.unlink();
        node.heap = this;
        node.key = key;
        node.tieBreaker = tieBreaker;
        if (size == nodes.length) {
            nodes = Arrays.copyOf(nodes, 2 * size);
        }
        sift(node, size++);
    }

    int size() {
        return size;
    }

    boolean isEmpty() {
        return size == 0;
    }

    /** A node's key, or the greatest {@code long} if it is not in this heap. */
    long keyOf(Node<T> node) {
        return node.isIn(this) ? node.key : Long.MAX_VALUE;
    }

    /** The least key, or the greatest {@code long} if the heap is empty. */
    long firstKey() {
        return firstKey;
    }

    /** The heap must not be empty. */
    T first() {
        return nodes[0].owner;
    }

    /** The heap must not be empty. */
    T removeFirst() {
        final Node<T> first = nodes[0];
        remove(first);
        return first.owner;
    }

    /** Moves the members whose keys are at most {@code bound} to another heap, where they keep their order. */
    void moveTo(IndexedHeap<T> target, long bound) {
        while (firstKey <= bound && size > 0) {
            final Node<T> first = nodes[0];
            target.add(first, first.key, first.tieBreaker);
        }
    }

    private void remove(Node<T> node) {
        final Node<T> last = nodes[--size];
        node.heap = null;
        if (last != node) {
            sift(last, node.index);
        } else if (size == 0) {
            firstKey = Long.MAX_VALUE;
        }
    }

    /** Fills the hole at {@code from} with a node, sifting it up or down to its place. */
    private void sift(Node<T> node, int from) {
        int hole = from;
        while (hole > 0 && precedes(node, nodes[(hole - 1) / 2])) {
            put(nodes[(hole - 1) / 2], hole);
            hole = (hole - 1) / 2;
        }
        for (int child = 2 * hole + 1; child < size; child = 2 * hole + 1) {
            if (child + 1 < size && precedes(nodes[child + 1], nodes[child])) {
                child++;
            }
            if (!precedes(nodes[child], node)) {
                break;
            }
            put(nodes[child], hole);
            hole = child;
        }
        put(node, hole);
        firstKey = nodes[0].key;
    }

    private void put(Node<T> node, int index) {
        nodes[index] = node;
        node.index = index;
    }

    private boolean precedes(Node<T> a, Node<T> b) {
        return a.key < b.key || (a.key == b.key && a.tieBreaker < b.tieBreaker);
    }
}
