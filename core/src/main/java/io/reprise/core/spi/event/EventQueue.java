package io.reprise.core.spi.event;

import io.reprise.codecs.HeaderDecoder;
import io.reprise.core.spi.time.Times;

/** Records end to end in one buffer, first in and first out. It grows as needed, and is reused once it drains. */
public final class EventQueue {
    private final ArrayBuffer buffer;
    private final Event view = new Event();
    private int head;
    private int tail;

    public EventQueue(int initialBytes) {
        buffer = new ArrayBuffer(initialBytes);
    }

    /** Copies a record in. That ends the life of any view that this queue has handed out. */
    public void add(Event event) {
        if (event.length() > buffer.capacity() - tail) {
            makeRoom(event.length());
        }
        event.copyTo(buffer, tail);
        tail += event.length();
    }

    /** The oldest record. The queue must not be empty. */
    public Event peek() {
        return view.wrap(buffer, head);
    }

    /** The oldest record's time, or {@link Times#NEVER} if there is none. It moves no view. */
    public long firstTime() {
        return isEmpty()
                ? Times.NEVER
                : buffer.getLong(head + HeaderDecoder.timeEncodingOffset(), HeaderDecoder.BYTE_ORDER);
    }

    /** Takes the oldest record. The queue must not be empty. */
    public Event remove() {
        head += peek().length();
        if (head == tail) {
            clear();
        }
        return view;
    }

    public boolean isEmpty() {
        return head == tail;
    }

    public int bytes() {
        return tail - head;
    }

    public void clear() {
        head = 0;
        tail = 0;
    }

    private void makeRoom(int length) {
        final byte[] old = buffer.byteArray();
        final int needed = Math.addExact(bytes(), length);
        final byte[] bytes = needed <= old.length / 2 ? old : new byte[Math.max(needed, old.length * 2)];
        System.arraycopy(old, head, bytes, 0, bytes());
        buffer.wrap(bytes);
        tail -= head;
        head = 0;
    }
}
