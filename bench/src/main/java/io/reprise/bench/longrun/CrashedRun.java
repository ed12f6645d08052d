package io.reprise.bench.longrun;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.reprise.api.Json;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.DurableFiles;
import io.reprise.core.spi.JvmFlags;
import io.reprise.journal.spi.JournalReader;
import io.reprise.live.Live;
import io.reprise.live.Operator;
import io.reprise.replay.Replay;
import io.reprise.replay.ReplayResult;
import io.reprise.report.spi.RunReport;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.agrona.IoUtil;

/** The folder of a run whose process has died. Each measurement works on a new copy, so none makes the next easier. */
public final class CrashedRun {
    /** A recovery writes only in the last segments, so a copy links to the others. */
    private static final int SEGMENTS_COPIED = 4;

    private final Map<String, Object> figures = new LinkedHashMap<>();
    private final Path folder;
    private final Path copy;

    /** Builds the run in another process, by {@link CrashingRun}. */
    public CrashedRun(Path folder, CrashPlan plan) {
        this.folder = folder;
        copy = folder.resolveSibling(folder.getFileName() + "-copy");
        final Json seen = build(plan);
        seen.keys().forEach(key -> figures.put(key, seen.get(key)));
        figures.put("bytesOnDisk", Footprint.onDisk(folder));
    }

    /** What has been seen of it, apart from the times that the methods give. */
    public Map<String, Object> figures() {
        return new LinkedHashMap<>(figures);
    }

    /** Gives the nanoseconds from {@code Live.in} until the run has replayed, and starts its platform. */
    public long recover() {
        copyAfresh();
        final long start = System.nanoTime();
        final Live live = Live.in(copy).handleSignals(false).onWarning(line -> {});
        final QuotePlatform platform = new QuotePlatform(WatchedRun.SYMBOLS, feed -> live.suspend());
        live.platform(platform).run();
        final Json recovery = Operator.of(copy).status().get("recovery");
        final long from = recovery.get("fromSeq").asLong();
        final long replayed = recovery.get("events").asLong();
        figures.put("events", from + replayed);
        figures.put("fromSeq", from);
        figures.put("replayed", replayed);
        return platform.startedAt() - start;
    }

    /** Gives the nanoseconds that it takes to write every file of the report, as a run does when it ends. */
    public long report() {
        copyAfresh();
        final long start = System.nanoTime();
        final long fills = RunReport.write(() -> JournalReader.open(copy), copy, copy, true)
                .fills();
        final long elapsed = System.nanoTime() - start;
        figures.put("fills", fills);
        return elapsed;
    }

    /** Gives the nanoseconds of a replay from the first record. */
    public long replay() {
        final long start = System.nanoTime();
        final ReplayResult result = Replay.of(folder).run();
        if (!result.isIdentical() || result.isFinished() || result.from() != 0) {
            throw new IllegalStateException("the benchmark's run is not as it should be: " + result.toJson());
        }
        return System.nanoTime() - start;
    }

    private Json build(CrashPlan plan) {
        final List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of("-Xlog:disable", "-XX:+IgnoreUnrecognizedVMOptions"));
        command.addAll(JvmFlags.options());
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), CrashingRun.class.getName()));
        Stream.of(folder, plan.events(), plan.distance(), plan.snapshotEvery())
                .forEach(word -> command.add(word.toString()));
        try {
            final Process process = new ProcessBuilder(command)
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            final String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            if (process.waitFor() != 0) {
                throw new IOException("its process exited with " + process.exitValue());
            }
            return Json.parse(output);
        } catch (IOException | InterruptedException e) {
            throw new BadInputException("cannot build the benchmark's run: " + e.getMessage(), e);
        }
    }

    /** The copy is synced, so that a recovery does not pay for it. */
    private void copyAfresh() {
        IoUtil.delete(copy.toFile(), false);
        try (Stream<Path> walk = Files.walk(folder)) {
            final List<Path> entries = walk.sorted().toList();
            final List<Path> segments = entries.stream()
                    .filter(entry -> entry.toString().endsWith(".segment"))
                    .toList();
            final Set<Path> linked = Set.copyOf(segments.subList(0, Math.max(0, segments.size() - SEGMENTS_COPIED)));
            for (Path entry : entries) {
                final Path target = copy.resolve(folder.relativize(entry));
                if (linked.contains(entry)) {
                    Files.createLink(target, entry);
                } else if (Files.isRegularFile(entry) || Files.isDirectory(entry)) {
                    DurableFiles.force(Files.copy(entry, target));
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
