package io.reprise.live.internal.follower;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.reprise.api.Json;
import io.reprise.core.RepriseException;
import io.reprise.core.StrategyException;
import io.reprise.core.spi.state.StateException;
import io.reprise.journal.spi.JournalReader;
import io.reprise.replay.StrategyCode;
import io.reprise.replay.spi.LoadedStrategyCode;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The follower's process. It ends when its standard input does, so it never outlives the run, however that dies. */
final class FollowerMain implements FollowerListener {
    private static final int INPUTS_PER_POLL = 100;

    /** It works in bursts, which costs less than waking for each record. */
    private static final long IDLE_NANOS = 100_000_000;

    /** However much is waiting, it says how far it has come about this often. */
    private static final long BURST_NANOS = 100_000_000;

    private final PrintStream out = new PrintStream(new FileOutputStream(FileDescriptor.out), true, UTF_8);
    private long verified;

    private FollowerMain() {}

    static List<String> arguments(Path run, long from, SnapshotPlan plan) {
        final SnapshotSettings settings = plan.settings();
        return List.of(
                FollowerMain.class.getName(),
                run.toAbsolutePath().toString(),
                Long.toString(from),
                Long.toString(settings.everyRecords()),
                Long.toString(settings.everyDuration()),
                Long.toString(settings.keep()),
                plan.instanceHash());
    }

    public static void main(String[] args) {
        final FollowerMain process = new FollowerMain();
        haltAtEndOf(System.in);
        System.setIn(InputStream.nullInputStream());
        System.setOut(new PrintStream(OutputStream.nullOutputStream()));
        try {
            process.follow(
                    Path.of(args[0]),
                    Long.parseLong(args[1]),
                    new SnapshotSettings(
                            Long.parseLong(args[2]), Long.parseLong(args[3]), Long.parseLong(args[4]), true),
                    args[5]);
        } catch (OutOfMemoryError e) {
            process.say(FollowerMessage.FAILED, "it ran out of memory; raise -Xmx");
        } catch (Throwable e) {
            process.say(FollowerMessage.FAILED, e instanceof RepriseException ? e.getMessage() : e.toString());
        }
        Runtime.getRuntime().halt(1);
    }

    @Override
    public void onVerified(long sequence) {
        verified = sequence;
    }

    @Override
    public void onSnapshot(long sequence) {
        say(FollowerMessage.VERIFIED, verified);
        say(FollowerMessage.SNAPSHOT, sequence);
    }

    @Override
    public void onWarning(String text) {
        say(FollowerMessage.WARNING, text);
    }

    private void follow(Path run, long from, SnapshotSettings settings, String instanceHash) {
        final Supplier<StrategyCode> code = () -> LoadedStrategyCode.keptIn(run);
        if (!instanceHash.isEmpty() && !isLikeGiven(code.get(), instanceHash)) {
            say(FollowerMessage.UNLIKE, 0);
            return;
        }
        try (JournalReader journal = JournalReader.open(run)) {
            final Follower follower = new Follower(run, journal, code, from, settings, System::nanoTime, this);
            while (true) {
                final long start = System.nanoTime();
                boolean more;
                do {
                    more = follower.poll(INPUTS_PER_POLL);
                } while (more && System.nanoTime() - start < BURST_NANOS);
                say(FollowerMessage.VERIFIED, verified);
                if (!more) {
                    LockSupport.parkNanos(IDLE_NANOS);
                }
            }
        } catch (StrategyException e) {
            if (e.sequence() == 0) {
                throw e;
            }
            say(FollowerMessage.DIVERGED, e.sequence());
        }
    }

    private static boolean isLikeGiven(StrategyCode code, String instanceHash) {
        try {
            return SnapshotPlan.hashOf(code.newInstance()).equals(instanceHash);
        } catch (StrategyException | StateException e) {
            return false;
        }
    }

    private void say(FollowerMessage kind, @Nullable Object value) {
        out.println(kind + " " + Json.of(value));
    }

    private static void haltAtEndOf(InputStream in) {
        final Thread watcher = new Thread(
                () -> {
                    try {
                        in.transferTo(OutputStream.nullOutputStream());
                    } catch (IOException e) {
                        // That is an end too.
                    }
                    Runtime.getRuntime().halt(0);
                },
                "reprise-follower-input");
        watcher.setDaemon(true);
        watcher.start();
    }
}
