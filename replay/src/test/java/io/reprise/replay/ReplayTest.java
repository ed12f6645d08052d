package io.reprise.replay;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Strategy;
import io.reprise.data.MarketData;
import java.lang.management.ManagementFactory;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplayTest {
    @TempDir
    Path folder;

    @Test
    void shouldAllocateNothingForEachBar() {
        final int bars = 200_000;
        final Path run = new SimulatedRun(
                        StrategyCode.find("sma-cross"), folder.resolve("run"), MarketData.synthetic(1, bars))
                .arg("plot", true)
                .run()
                .folder();
        final var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        try (Debugger debugger = Replay.of(run).until(200_000).open()) {
            final long before = threads.getCurrentThreadAllocatedBytes();
            debugger.runToEnd();

            assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(bars);
            assertThat(debugger.result().isIdentical() && debugger.result().isFinished())
                    .isTrue();
        }
    }

    @Test
    void shouldTakeALibraryThatTheRunDidNotKeepFromTheClasspath() throws Exception {
        final Path classes = folder.resolve("classes");
        final Path jar = folder.resolve("sizes.jar");
        final Path source = Files.writeString(folder.resolve("Mine.java"), """
                public class Mine extends io.reprise.api.Strategy {
                    protected void onNext() { instrument(0).buy(Sizes.one()); }
                }
                """);
        final Path library = Files.writeString(
                folder.resolve("Sizes.java"), "public class Sizes { public static int one() { return 1; } }");
        tool("javac", "-proc:none", "-d", classes, source, library);
        tool("jar", "cf", jar, "-C", classes, "Sizes.class");
        Files.delete(classes.resolve("Sizes.class"));
        final Path run = folder.resolve("run");
        try (URLClassLoader application = new URLClassLoader(
                new URL[] {classes.toUri().toURL(), jar.toUri().toURL()})) {
            new SimulatedRun(
                            StrategyCode.of(application.loadClass("Mine").asSubclass(Strategy.class)),
                            run,
                            Runs.days("X", 1, 2))
                    .run();
        }

        assertThat(Replay.of(run).run().failure().orElseThrow()).hasMessageContaining("Sizes");
        Replay.of(run).classpath(List.of(jar)).verify();
    }

    private static void tool(String name, Object... words) {
        final String[] arguments = Arrays.stream(words).map(String::valueOf).toArray(String[]::new);
        assertThat(ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, arguments))
                .isZero();
    }
}
