package io.reprise.journal.internal;

import java.util.concurrent.locks.LockSupport;

/** Waits for a helper thread that has been told to end. */
final class Joining {
    private Joining() {}

    /** An interrupt does not cut the wait short, and stays set. */
    static void await(Thread thread) {
        LockSupport.unpark(thread);
        boolean interrupted = false;
        while (thread.isAlive()) {
            try {
                thread.join();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
