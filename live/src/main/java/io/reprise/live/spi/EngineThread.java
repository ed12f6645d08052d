package io.reprise.live.spi;

/**
 * The thread that a live run has to itself in a command of Reprise's own. The command's thread can then report, and
 * choose the exit code, even if the strategy never returns.
 */
public final class EngineThread extends Thread {
    public EngineThread(Runnable run) {
        super(run, "reprise-engine");
        setDaemon(true);
    }
}
