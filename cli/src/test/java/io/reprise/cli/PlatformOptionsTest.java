package io.reprise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Json;
import io.reprise.replay.Replay;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A user's own platform on the command line, and the operator's {@code reconcile}. */
class PlatformOptionsTest {
    /** Its account holds as many X as the file {@code held} has bytes. */
    private static final String SOURCE = """
            import io.reprise.live.*;
            import java.math.BigDecimal;
            import java.util.*;

            public class Desk implements Platform {
                private Feed feed;
                public void start(RunInfo run, Feed given) {
                    feed = given;
                    feed.connected(List.of(Listing.ticks("X", Listing.Content.QUOTES)), Set.of());
                }
                public void subscribe(List<Subscription> wanted) { feed.caughtUp(); feed.quote(0, 1, 99, 101, 1, 1); }
                public void send(OrderRequest order) {}
                public void cancel(OrderRequest order) {}
                public void replace(OrderRequest order) {}
                public void inquire(OrderRequest order) {}
                public void requestAccount() {
                    BigDecimal held = BigDecimal.valueOf(new java.io.File("held").length());
                    feed.account(new Holdings(null, List.of(new Holdings.Holding("X", held, BigDecimal.TEN))));
                }
                public void close() {}
            }""";

    @TempDir
    Path folder;

    @Test
    void shouldTradeOnAUsersPlatformAndAcceptItsPosition() throws Exception {
        Path source = Files.writeString(folder.resolve("Desk.java"), SOURCE);
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, "-proc:none", source.toString()))
                .isZero();
        Program live = Program.start(
                folder,
                List.of("-XX:TieredStopAtLevel=1"),
                "live",
                "--strategy",
                "manual",
                "--platform",
                "Desk",
                "--classpath",
                ".",
                "--answer-within",
                "1s",
                "--no-warm-up",
                "--no-follower",
                "--out",
                "run");
        try {
            while (!Files.exists(folder.resolve("run/control/socket"))
                    && live.process().isAlive()) {
                Thread.sleep(20);
            }
            assertThat(Program.run(folder, 0, "reconcile", "run").out()).contains("agrees");
            Files.writeString(folder.resolve("held"), "abc");

            assertThat(Program.run(folder, 4, "reconcile", "run").out())
                    .contains("Differs: X is 0 here and 3 at the venue");
            assertThat(Program.run(folder, 0, "status", "run").out())
                    .contains("manual: positions differ", "reconcile --accept");
            assertThat(Program.run(folder, 0, "reconcile", "run", "--accept").out())
                    .contains("Accepted: X is 0 here", "agrees");

            Program.run(folder, 0, "stop", "run");
            live.exits(0);
        } finally {
            live.process().destroyForcibly();
        }
        assertThat(Json.parse(Files.readString(folder.resolve("run/summary.json")))
                        .get("positions")
                        .get("X")
                        .asLong())
                .isEqualTo(3);
        assertThat(Replay.of(folder.resolve("run")).run().isIdentical()).isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --platform no.Such | there is no class no.Such
            --platform java.lang.String | does not implement io.reprise.live.Platform
            --fix a.cfg --fix-hook java.lang.String | does not implement io.reprise.fix.FixHook
            --connect 127.0.0.1:1 --fix-hook Hook | is for no FIX platform
            --connect 127.0.0.1:1 --connect b=127.0.0.1:2 | needs a name
            --connect a=127.0.0.1:1 --connect a=127.0.0.1:2 | a name of its own
            --connect a=127.0.0.1:1 --route X=a,b | names the platform b
            --connect a=127.0.0.1:1 --route X | is not a route
            --connect 127.0.0.1:1 --adopt --shared-account | give one of the two
            """)
    void shouldRefuseInOneLine(String options, String message) throws Exception {
        Object[] words = ("live --strategy manual --out run " + options).split(" ", -1);

        assertThat(Program.run(folder, 2, words).err()).hasLineCount(1).contains(message);
        assertThat(folder.resolve("run")).doesNotExist();
    }
}
