package io.reprise.live.internal.follower;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.reprise.api.Json;
import io.reprise.core.spi.TextFiles;
import java.io.BufferedReader;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the follower's process going, from a thread of its own. The follower is a process so that its garbage, its
 * compiled code and its faults cannot touch the engine's.
 */
final class FollowerProcess implements AutoCloseable {
    /** The run has the processors to itself while it connects and catches up, and a short one needs no follower. */
    private static final Duration BEFORE_START = Duration.ofSeconds(2);

    private static final int FAILURES_IN_A_ROW = 3;

    /** A signal to the whole process group also ends the follower: 128 and the number of SIGHUP, SIGINT or SIGTERM. */
    private static final List<Integer> SIGNALLED = List.of(129, 130, 143);

    private final CountDownLatch closing = new CountDownLatch(1);
    private final Thread thread = new Thread(this::supervise, "reprise-follower");
    private final Supplier<ProcessBuilder> commands;
    private final FollowerListener listener;
    private final Consumer<String> onGivenUp;
    private final AtomicBoolean heard = new AtomicBoolean();
    private Duration patience;
    private @Nullable Process process;
    private volatile boolean givenUp;
    private volatile String failure = "";
    private volatile long verified;

    /**
     * @param commands gives the command of {@link FollowerMain}, and is asked for at each start
     * @param onGivenUp is told the reason
     * @param patience for how long the process may say nothing. It doubles each time, so that slow work gets done in the end
     */
    FollowerProcess(
            Supplier<ProcessBuilder> commands,
            FollowerListener listener,
            Consumer<String> onGivenUp,
            Duration patience) {
        this.onGivenUp = onGivenUp;
        this.patience = patience;
        this.commands = commands;
        this.listener = listener;
        thread.setDaemon(true);
    }

    void start() {
        thread.start();
    }

    /** Whether it cannot follow this run, so that the engine must take its own snapshots. */
    boolean hasGivenUp() {
        return givenUp;
    }

    /** On return the process has ended, so nothing more is written in the run's folder. */
    @Override
    public void close() {
        final Process running;
        synchronized (this) {
            closing.countDown();
            running = process;
        }
        if (running != null) {
            running.destroyForcibly().onExit().join();
        }
    }

    private void supervise() {
        try {
            int failures = 0;
            while (!givenUp && !closing.await(BEFORE_START.toMillis(), TimeUnit.MILLISECONDS)) {
                final long before = verified;
                final boolean signalled = runOnce();
                failures = verified > before ? 0 : failures;
                if (!signalled && closing.getCount() > 0 && !givenUp && ++failures == FAILURES_IN_A_ROW) {
                    giveUp("the follower keeps failing: " + failure);
                }
            }
        } catch (InterruptedException e) {
            giveUp("the follower's thread was interrupted");
        }
    }

    /** Says whether it was ended by a signal, which is no failure of its own. */
    private boolean runOnce() throws InterruptedException {
        failure = "";
        try {
            final Process started = launch(commands.get());
            if (started == null) {
                return true;
            }
            final Thread reader = new Thread(() -> readLines(started), "reprise-follower-output");
            reader.setDaemon(true);
            reader.start();
            if (!endsBeforeItHangs(started)) {
                failure = "it made no progress for over " + patience.toSeconds() + " s";
                patience = patience.multipliedBy(2);
                started.destroyForcibly().waitFor();
                listener.onWarning("the follower was ended, as " + failure + "; the run goes on");
                return false;
            }
            // Its last words are still to be read, unless a program that it started holds the pipe open.
            reader.join(patience.toMillis());
            final int code = started.exitValue();
            failure = failure.isEmpty() ? "its process exited with " + code : failure;
            return SIGNALLED.contains(code);
        } catch (IOException e) {
            failure = TextFiles.describe(e);
            return false;
        }
    }

    private boolean endsBeforeItHangs(Process started) throws InterruptedException {
        while (!started.waitFor(patience.toNanos(), TimeUnit.NANOSECONDS)) {
            if (!heard.getAndSet(false)) {
                return false;
            }
        }
        return true;
    }

    private void readLines(Process started) {
        try (BufferedReader lines = started.inputReader(UTF_8)) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                onLine(line);
            }
        } catch (IOException ended) {
            // Ending the process closes its output.
        }
    }

    private synchronized @Nullable Process launch(ProcessBuilder command) throws IOException {
        process = closing.getCount() == 0 ? null : command.start();
        return process;
    }

    private void onLine(String line) {
        final String[] words = line.split(" ", 2);
        try {
            onMessage(FollowerMessage.valueOf(words[0]), Json.parse(words[words.length - 1]));
        } catch (IllegalArgumentException notOurs) {
            // The JVM, or native code of the strategy's, wrote it.
        }
    }

    private void onMessage(FollowerMessage kind, Json value) {
        heard.set(true);
        switch (kind) {
            case VERIFIED -> {
                if (value.asLong() > verified) {
                    verified = value.asLong();
                    listener.onVerified(verified);
                }
            }
            case SNAPSHOT -> listener.onSnapshot(value.asLong());
            case WARNING -> listener.onWarning(value.asText());
            case FAILED -> failure = value.asText();
            case UNLIKE -> giveUp("a new instance of the strategy is not like the one that was given");
            case DIVERGED ->
                giveUp("the follower decided differently from the run on event " + value
                        + ", so the run might not replay or recover; `replay` shows the difference");
        }
    }

    private void giveUp(String reason) {
        onGivenUp.accept(reason);
        givenUp = true;
    }
}
