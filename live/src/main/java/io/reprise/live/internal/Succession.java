package io.reprise.live.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.reprise.api.Json;
import io.reprise.api.JsonException;
import io.reprise.core.BadInputException;
import io.reprise.core.JournalException;
import io.reprise.core.spi.DurableFiles;
import io.reprise.core.spi.TextFiles;
import io.reprise.journal.spi.JournalFormat;
import io.reprise.journal.spi.WriterLock;
import io.reprise.live.internal.engine.Inheritance;
import io.reprise.loader.spi.CodeFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The files that make a take-over atomic. Whenever the process is killed or the power fails, exactly one of the two runs can
 * go on. Each step is on the disk before the next begins:
 *
 * <ol>
 *   <li>The new folder gets {@value #PENDING}. It cannot trade while that is there.
 *   <li>The new journal is written, and the marker is rewritten to say that it is ready.
 *   <li>The old folder gets {@value #SUCCESSOR}. This is the commit: the old run can never trade again.
 *   <li>The marker is deleted. From then on the new run does not need the old folder.
 * </ol>
 *
 * <p>The caller holds the locks of the folders that a call changes, and has the new journal on the disk before {@link #commit}.
 */
public final class Succession implements Inheritance.Commitment {
    public static final String SUCCESSOR = "successor.json";
    public static final String PENDING = "take-over.pending";

    private static final int VERSION = 1;

    private final Path old;
    private final String oldIdentity;
    private final Path folder;
    private final String name;

    /**
     * What {@value #SUCCESSOR} says.
     *
     * @param folder where the successor was at the time
     * @param closed whether the old run has had its end record and its report since
     */
    public record Successor(String takeOver, String folder, boolean closed) {}

    /** @param oldIdentity tells the old run from every other, wherever its folder is moved to */
    public Succession(Path old, String oldIdentity, Path folder, String name) {
        this.old = old;
        this.oldIdentity = oldIdentity;
        this.folder = folder;
        this.name = name;
    }

    /** Null unless the run has been taken over. */
    public static @Nullable Successor successorOf(Path run) {
        return read(
                run.resolve(SUCCESSOR),
                json -> new Successor(
                        json.get("takeOver").asText(),
                        json.get("folder").asText(),
                        json.get("closed").asBoolean()));
    }

    /** @throws BadInputException if the run has been taken over */
    public static void requireNoSuccessor(Path run) {
        final Successor successor = successorOf(run);
        if (successor != null) {
            throw new BadInputException("the run in " + run + " has finished, as it was taken over by the run in "
                    + successor.folder + "; go on with that one");
        }
    }

    public static boolean isPending(Path run) {
        return Files.exists(run.resolve(PENDING));
    }

    /**
     * Decides a take-over that was cut short. One that had committed is completed, and one that had not is undone.
     *
     * @param given where the caller says that the old run is; or null, in which case nothing is undone
     * @param identityOf gives the identity of the run in a folder, or null if there is none
     * @throws BadInputException if it had not committed and cannot be undone, or the old run is not there to say
     */
    public static void settle(Path run, @Nullable Path given, Function<Path, @Nullable String> identityOf) {
        record Marker(String takeOver, Path folder, String predecessor, boolean ready) {}
        final Path file = run.resolve(PENDING);
        final Marker marker = read(
                file,
                json -> new Marker(
                        json.get("takeOver").asText(),
                        run.getFileSystem().getPath(json.get("folder").asText()),
                        json.get("predecessor").asText(),
                        json.get("ready").asBoolean()));
        if (marker == null) {
            return;
        }
        try {
            if (marker.ready) {
                final Path old = Stream.concat(Stream.ofNullable(given), Stream.of(marker.folder))
                        .filter(candidate -> marker.predecessor.equals(identityOf.apply(candidate)))
                        .findFirst()
                        .orElseThrow(() -> new BadInputException("the take-over by " + run + " was cut short, and its"
                                + " predecessor is no longer in " + marker.folder
                                + "; give its folder with --take-over,"
                                + " or delete " + file + " if it is gone and has not traded since"));
                final Successor successor = successorOf(old);
                if (successor != null && successor.takeOver.equals(marker.takeOver)) {
                    // A kill may have come before the commit had reached the disk.
                    DurableFiles.force(old);
                    deleteMarker(run);
                    return;
                }
            }
            if (given == null) {
                throw new BadInputException("the run in " + run + " did not complete its take-over of " + marker.folder
                        + "; give --take-over to begin that again, or go on with the old run");
            }
            // A journal that is partly deleted is no longer ready.
            new Succession(marker.folder, marker.predecessor, run, marker.takeOver).begin();
            undo(run);
        } catch (IOException e) {
            throw cannotWrite(run, e);
        }
    }

    /** Notes that the old run has had its end record and its report. */
    public static void markClosed(Path run) {
        final Successor successor = requireNonNull(successorOf(run));
        write(run.resolve(SUCCESSOR), successorJson(successor.takeOver, successor.folder, true));
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public void begin() {
        write(folder.resolve(PENDING), markerJson(false));
    }

    @Override
    public void commit() {
        try {
            write(folder.resolve(PENDING), markerJson(true));
            write(old.resolve(SUCCESSOR), successorJson(name, absolute(folder), false));
            deleteMarker(folder);
        } catch (IOException e) {
            throw cannotWrite(folder, e);
        }
    }

    private Map<String, ?> markerJson(boolean ready) {
        return Map.of(
                "version",
                VERSION,
                "takeOver",
                name,
                "folder",
                absolute(old),
                "predecessor",
                oldIdentity,
                "ready",
                ready);
    }

    private static Map<String, ?> successorJson(String takeOver, String folder, boolean closed) {
        return Map.of("version", VERSION, "takeOver", takeOver, "folder", folder, "closed", closed);
    }

    /** Deletes all that the take-over wrote, but the lock that the caller holds. The marker goes last. */
    private static void undo(Path run) throws IOException {
        final Path journal = JournalFormat.directory(run);
        for (Path part : List.of(journal, CodeFiles.directory(run))) {
            if (Files.exists(part)) {
                try (Stream<Path> all = Files.walk(part)) {
                    for (Path path : all.sorted(Comparator.reverseOrder()).toList()) {
                        if (!path.equals(journal) && !path.equals(journal.resolve(WriterLock.FILE))) {
                            Files.delete(path);
                        }
                    }
                }
            }
        }
        DurableFiles.force(journal);
        DurableFiles.force(run);
        deleteMarker(run);
    }

    private static void deleteMarker(Path run) throws IOException {
        Files.deleteIfExists(run.resolve(PENDING + DurableFiles.PARTIAL));
        Files.delete(run.resolve(PENDING));
        DurableFiles.force(run);
    }

    private static String absolute(Path path) {
        return path.toAbsolutePath().normalize().toString();
    }

    private static <T> @Nullable T read(Path file, Function<Json, T> fields) {
        if (Files.notExists(file) || !Files.isDirectory(requireNonNull(file.getParent()))) {
            return null;
        }
        try {
            final Json json = Json.parse(Files.readString(file));
            if (json.get("version").asInt() > VERSION) {
                throw new BadInputException(file + " is from a newer release of Reprise; use that release");
            }
            return fields.apply(json);
        } catch (IOException | JsonException e) {
            throw new BadInputException(
                    file + " cannot be read, and it says which of two runs may trade; put back a good copy", e);
        }
    }

    private static void write(Path file, Map<String, ?> fields) {
        try {
            DurableFiles.replace(file, (Json.of(fields) + "\n").getBytes(UTF_8));
        } catch (IOException e) {
            throw cannotWrite(file, e);
        }
    }

    private static JournalException cannotWrite(Path path, IOException cause) {
        return new JournalException("the take-over cannot write " + path + ": " + TextFiles.describe(cause), 0, cause);
    }
}
