package io.reprise.live.internal;

import static java.util.Objects.requireNonNull;

import io.reprise.core.BadInputException;
import io.reprise.core.RepriseException;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.journal.spi.JournalReader;
import io.reprise.journal.spi.JournalWriter;
import io.reprise.journal.spi.WriterLock;
import io.reprise.live.internal.engine.Inheritance;
import io.reprise.live.internal.engine.Lineage;
import io.reprise.live.internal.engine.Predecessor;
import io.reprise.live.internal.engine.RunSettings;
import io.reprise.replay.StrategyCode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/**
 * Stands around each start of a live run. It settles a take-over that was cut short, and refuses a run that has a successor.
 * For a start that is to take over, it holds the old run's folder until that run is finished.
 */
public final class TakeOver implements AutoCloseable {
    /** The report of most runs is there when their successor goes live. That of a large run does not hold up trading. */
    private static final long REPORT_WAIT_SECONDS = 3;

    private final Path folder;
    private final @Nullable Path old;
    private final Consumer<String> warnings;
    private final Environment environment;
    private final boolean hadFolder;
    private @Nullable RunDirectory oldDirectory;
    private boolean begun;

    /** Ends when the old run has its report. Gives the warning, if there is one to give. */
    private CompletableFuture<Optional<String>> oldReport = CompletableFuture.completedFuture(Optional.empty());

    /** What a take-over needs from outside. Only a simulation replaces the defaults. */
    public interface Environment {
        /** Writes the report of a finished run. */
        void report(Path run);

        default void inBackground(Runnable task) {
            new Thread(task, "reprise-predecessor-report").start();
        }

        default RunDirectory open(Path run, Consumer<String> warnings) {
            return new RunDirectory(run, warnings);
        }

        default StrategyCode keptCode(Path run, RunHeader header) {
            return LiveOptions.keptCode(run, header);
        }

        /** Tells a take-over from every other. */
        default String newName() {
            return LiveOptions.newId();
        }
    }

    /**
     * Comes before the run's own folder is taken, and is closed after that.
     *
     * @param old the run to take over, or null
     */
    public TakeOver(Path folder, @Nullable Path old, Consumer<String> warnings, Environment environment) {
        this.folder = folder;
        this.old = old;
        this.warnings = warnings;
        this.environment = environment;
        hadFolder = Files.exists(folder);
        if (old != null && real(folder).startsWith(real(old))) {
            throw new BadInputException("a run that takes over needs a folder of its own, outside " + old
                    + "; name a new or empty one with --out");
        }
        Succession.requireNoSuccessor(folder);
        settle(folder, old);
    }

    /** @param directory the run's own folder, which has been taken */
    public RunSettings runSettings(LiveOptions options, RunDirectory directory) {
        requireFree(folder);
        final RunHeader recorded = directory.header();
        if (old == null) {
            return options.runSettings(folder, recorded);
        }
        if (recorded != null) {
            onStartedAgain(old);
            return options.runSettings(folder, recorded);
        }
        return begin(options, old, directory);
    }

    /** Waits for the old run's report. A take-over that has not committed leaves nothing behind. */
    @Override
    public void close() {
        releaseOld();
        oldReport.join().ifPresent(warnings);
        if (begun && Succession.isPending(folder)) {
            try {
                settle(folder, old);
                new RunDirectory(folder, warnings).close();
                if (!hadFolder && !JournalReader.isRun(folder)) {
                    Files.deleteIfExists(folder);
                }
            } catch (RepriseException | IOException left) {
                // The marker is still there, so the next start tries again.
            }
        }
    }

    private RunSettings begin(LiveOptions options, Path from, RunDirectory directory) {
        if (!JournalReader.isRun(from)) {
            throw noRun(from);
        }
        Succession.requireNoSuccessor(from);
        settle(from, null);
        final RunHeader header = takeOld(from);
        requireFree(from);
        options.requireCanTakeOver(from, header);
        final Predecessor predecessor = readOld(from, header, warnings);
        final RunDirectory journal = requireNonNull(oldDirectory);
        final String identity = lineageOf(from).identity();
        final String name = environment.newName();
        // Either folder may be renamed while it is held.
        final Supplier<Succession> succession = () -> new Succession(journal.path(), identity, directory.path(), name);
        final Inheritance.Commitment commitment = new Inheritance.Commitment() {
            @Override
            public String name() {
                return name;
            }

            @Override
            public void begin() {
                begun = true;
                succession.get().begin();
            }

            @Override
            public void commit() {
                // A power cut must not take from the old run a fill that the new one has inherited.
                JournalWriter.forceLeftBehind(journal.path());
                succession.get().commit();
                finishOld(journal.path(), () -> predecessor);
            }
        };
        return options.inheriting(from, header, predecessor.symbols())
                .runSettings(folder, null)
                .inheriting(new Inheritance(
                        predecessor, () -> new RecentRecords(journal, predecessor, options.backfill()), commitment));
    }

    /** The take-over has committed, or the folder is another run's. The old run may have been moved or deleted since. */
    private void onStartedAgain(Path from) {
        final String name = lineageOf(folder).takeOver();
        final Succession.Successor successor = Succession.successorOf(from);
        final boolean isHeir = successor != null && successor.takeOver().equals(name);
        if (name.isEmpty() || (!isHeir && JournalReader.isRun(from))) {
            throw new BadInputException("the run in " + folder + " did not take over the one in " + from
                    + "; leave out --take-over to go on with it, or name a new or empty folder with --out");
        }
        if (successor != null && !successor.closed()) {
            finishOld(from, () -> readOld(from, takeOld(from), again -> {}));
        }
    }

    /** The old run can never trade again whatever comes of this, so a failure does not hold up its successor. */
    private void finishOld(Path from, Supplier<Predecessor> predecessor) {
        try {
            predecessor.get().close();
        } catch (RepriseException | UncheckedIOException e) {
            warnings.accept(unfinished(from, e));
            return;
        } finally {
            releaseOld();
        }
        final CompletableFuture<Optional<String>> report = new CompletableFuture<>();
        environment.inBackground(() -> {
            try {
                environment.report(from);
                Succession.markClosed(from);
            } catch (RepriseException | UncheckedIOException e) {
                report.complete(Optional.of(unfinished(from, e)));
            } finally {
                report.complete(Optional.empty());
            }
        });
        report.copy()
                .completeOnTimeout(Optional.empty(), REPORT_WAIT_SECONDS, TimeUnit.SECONDS)
                .join();
        if (report.isDone()) {
            report.join().ifPresent(warnings);
        } else {
            oldReport = report;
        }
    }

    private static String unfinished(Path from, RuntimeException cause) {
        return "the run in " + from + " is taken over, but its end record or its report could not be written, which"
                + " the next start tries again: " + cause.getMessage();
    }

    private RunHeader takeOld(Path from) {
        if (WriterLock.isHeld(from)) {
            throw new BadInputException(from + " is held by a running process; suspend or stop that run first");
        }
        oldDirectory = environment.open(from, warnings);
        final RunHeader header = oldDirectory.header();
        if (header == null) {
            throw noRun(from);
        }
        // Now that the folder is held, what a killed process published would pass for current.
        StatusFile.disown(from);
        return header;
    }

    private Predecessor readOld(Path from, RunHeader header, Consumer<String> listener) {
        return Predecessor.read(requireNonNull(oldDirectory), () -> environment.keptCode(from, header), listener);
    }

    private void releaseOld() {
        final RunDirectory held = oldDirectory;
        oldDirectory = null;
        CloseHelper.close(held);
    }

    private static void settle(Path run, @Nullable Path given) {
        if (Succession.isPending(run)) {
            final WriterLock lock = WriterLock.take(run);
            try (lock) {
                Succession.settle(run, given, TakeOver::identityOf);
            }
        }
    }

    /** Looks again once the folder is held, since another process may have been quicker. */
    private static void requireFree(Path run) {
        Succession.requireNoSuccessor(run);
        if (Succession.isPending(run)) {
            throw new BadInputException("another process has just begun a take-over in " + run + "; try again");
        }
    }

    private static @Nullable String identityOf(Path run) {
        return JournalReader.isRun(run) ? lineageOf(run).identity() : null;
    }

    private static Lineage lineageOf(Path run) {
        try (JournalReader journal = JournalReader.open(run)) {
            return Lineage.read(journal);
        }
    }

    private static Path real(Path path) {
        try {
            return path.toRealPath();
        } catch (IOException notThere) {
            return path.toAbsolutePath().normalize();
        }
    }

    private static BadInputException noRun(Path from) {
        return new BadInputException(from + " has no run to take over; give --take-over the folder of a live run");
    }
}
