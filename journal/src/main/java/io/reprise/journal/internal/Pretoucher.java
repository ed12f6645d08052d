package io.reprise.journal.internal;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import net.openhft.chronicle.bytes.MappedBytesStore;
import net.openhft.chronicle.bytes.MappedFile;
import net.openhft.chronicle.core.OS;
import net.openhft.chronicle.core.io.ReferenceOwner;
import net.openhft.posix.PosixAPI;

/**
 * Takes the page faults of the journal's file ahead of its writer, on a thread of its own. It must use the writer's
 * own mappings, and since they overlap, it touches a page in each one that has it. It changes no byte.
 */
public final class Pretoucher implements AutoCloseable {
    /** Linux has had it since 5.14. It is several times as fast as a fault for each page. */
    private static final int MADV_POPULATE_WRITE = 23;

    /** Each sync writes the touched pages out, so the lead is only what the writer needs for a few naps. */
    private static final long MIN_LEAD = 128 << 10;

    private static final long MAX_LEAD = 16 << 20;
    private static final long STEP = 64 << 10;
    private static final long NAP_NANOS = 4_000_000;
    private static final int NAPS_OF_LEAD = 8;

    private final ReferenceOwner owner = ReferenceOwner.temporary("pretoucher");
    private final ArrayDeque<MappedBytesStore> chunks = new ArrayDeque<>();
    private final AtomicLong written = new AtomicLong();
    private final Thread thread = new Thread(this::run, "reprise-pretoucher");
    private final MappedFile file;

    private long touched;
    private long positionAtNap;
    private long lead = MIN_LEAD;
    private volatile long allocated;
    private boolean canMadvise = OS.isLinux();
    private volatile boolean closed;

    public Pretoucher(MappedFile file) {
        this.file = file;
    }

    public void start() {
        positionAtNap = written.get();
        thread.setDaemon(true);
        thread.start();
    }

    /** The writer calls this with the position of its next document. */
    public void onWritten(long position) {
        written.lazySet(position);
    }

    /** Nothing beyond this is touched, as a page that the disk has no room for would fault the process. */
    public void onAllocated(long size) {
        allocated = size;
    }

    /** Touches a little more, and says whether there was any to touch. */
    boolean touchAhead() throws IOException {
        final long position = written.get();
        while (!chunks.isEmpty() && chunks.getFirst().realCapacity() <= position) {
            chunks.removeFirst().release(owner);
        }
        touched = Math.max(touched, position - position % STEP);
        lead = Math.min(MAX_LEAD, Math.max(lead, NAPS_OF_LEAD * (position - positionAtNap)));
        if (touched >= position + lead || touched + STEP > allocated) {
            positionAtNap = position;
            lead = Math.max(MIN_LEAD, lead - lead / NAPS_OF_LEAD);
            return false;
        }
        if (chunks.isEmpty() || touched >= chunks.getLast().start() + file.chunkSize()) {
            chunks.addLast(file.acquireByteStore(owner, touched));
        }
        touch(touched);
        touched += STEP;
        return true;
    }

    @Override
    public void close() {
        closed = true;
        Joining.await(thread);
        chunks.forEach(chunk -> chunk.release(owner));
    }

    private void run() {
        try {
            while (!closed) {
                if (!touchAhead()) {
                    LockSupport.parkNanos(NAP_NANOS);
                    if (lead == MIN_LEAD) {
                        // A sync write-protects the pages again, and a slow writer would then meet them all.
                        touched = 0;
                    }
                }
            }
        } catch (IOException | RuntimeException | InternalError cannotGrow) {
            // The writer will meet the same fault when it gets there, and it can report it.
        }
    }

    private void touch(long from) {
        for (MappedBytesStore chunk : chunks) {
            if (chunk.inside(from, STEP)) {
                canMadvise = canMadvise && populate(chunk.addressForWrite(from));
                for (long page = from; !canMadvise && page < from + STEP; page += OS.pageSize()) {
                    chunk.compareAndSwapLong(page, 0, 0);
                }
            }
        }
    }

    private static boolean populate(long address) {
        try {
            return PosixAPI.posix().madvise(address, STEP, MADV_POPULATE_WRITE) == 0;
        } catch (RuntimeException | LinkageError noNativeCalls) {
            return false;
        }
    }
}
