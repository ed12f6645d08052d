package io.reprise.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.jdi.Bootstrap;
import com.sun.jdi.Location;
import com.sun.jdi.LongValue;
import com.sun.jdi.StackFrame;
import com.sun.jdi.VirtualMachine;
import com.sun.jdi.connect.AttachingConnector;
import com.sun.jdi.connect.Connector;
import com.sun.jdi.event.BreakpointEvent;
import com.sun.jdi.event.ClassPrepareEvent;
import com.sun.jdi.event.EventSet;
import com.sun.jdi.request.ClassPrepareRequest;
import io.reprise.api.Json;
import io.reprise.backtest.Backtest;
import io.reprise.data.MarketData;
import io.reprise.replay.Replay;
import io.reprise.replay.StrategyCode;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.Writer;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The debugger's commands as processes, through the real launcher, on the classes under test. */
class DebuggingTest {
    private static final String STRATEGY = """
            import io.reprise.api.*;
            public class Wavy extends Strategy {
                Series mean; int calls;
                protected void onPrepare() { mean = instrument(0).close().ema(9); }
                protected void onNext() {
                    calls++;
                    double size = 1 + StrictMath.abs(StrictMath.sin(mean.now()) * random().nextGaussian());
                    if (count() % 20 == 0) instrument(0).targetPosition(size);
                }
            }
            """;

    @TempDir
    static Path root;

    private static Path run;
    private static String digest = "";

    private final List<Process> started = new ArrayList<>();

    @BeforeAll
    static void installAndRun() throws IOException {
        root = root.toRealPath();
        for (String file : List.of("reprise", "jvm.options")) {
            Files.copy(Path.of(System.getProperty("reprise.root"), file), root.resolve(file));
        }
        Files.createFile(root.resolve("pom.xml"));
        for (String module : List.of("cli", "venues/fix")) {
            Files.createDirectories(root.resolve(module + "/src/main"));
            Files.createFile(root.resolve(module + "/pom.xml"));
        }
        Files.writeString(
                Files.createDirectories(root.resolve("cli/target")).resolve("launch.options"),
                "# " + root + "\n-cp \"" + System.getProperty("java.class.path") + "\"\n");
        run = root.resolve("run");
        digest = Backtest.of(StrategyCode.find(
                        Files.writeString(root.resolve("Wavy.java"), STRATEGY).toString()))
                .data(MarketData.synthetic(1, 2_000))
                .out(run)
                .reports(false)
                .run()
                .summary()
                .digest();
    }

    @AfterEach
    void leaveNoProcess() {
        started.forEach(Process::destroyForcibly);
    }

    @Test
    void shouldHitTheBreakpointJustBeforeTheEventThatSentAnOrder() throws Exception {
        final Json story = Replay.of(run).explain(1).toJson();
        final int port = freePort();
        final Process replay = start(reprise(
                "replay",
                run,
                "--debug",
                "--debug-port",
                port,
                "--until",
                story.get("order").get("seq"),
                "--json"));
        final VirtualMachine machine = attach(port, replay);

        final StackFrame frame = awaitBreakpoint(machine).thread().frame(0);
        final var strategy =
                (com.sun.jdi.ObjectReference) frame.getArgumentValues().get(2);

        assertThat(((LongValue) frame.getArgumentValues().get(0)).value())
                .isEqualTo(story.get("cause").get("seq").asLong());
        assertThat(strategy.getValue(strategy.referenceType().fieldByName("calls")))
                .hasToString("11");
        machine.dispose();
        assertThat(Json.parse(outputOf(replay))
                        .get("state")
                        .get("fields")
                        .get("calls")
                        .asInt())
                .isEqualTo(12);
    }

    @Test
    void shouldRefuseAPortThatIsNotANumber() throws Exception {
        assertThat(start(reprise("replay", run, "--debug", "--debug-port=1,suspend=n"))
                        .waitFor())
                .isEqualTo(2);
    }

    @Test
    void shouldWalkForwardsAndBackAtThePrompt() throws Exception {
        final Process replay = start(reprise("replay", run, "--until", "2005-01-20", "--step"));
        try (Writer keys = replay.outputWriter(UTF_8)) {
            keys.write("order\nprint calls\nnext 2\nuntil soon\nuntil 2005-01-14\np calls\nwhat\ncontinue\n");
        }

        assertThat(outputOf(replay))
                .containsSubsequence(
                        "calls = 6",
                        "NewOrder SYNTH",
                        "(onNext, Wavy.java:8)",
                        ") 12\n",
                        "Execution",
                        "is not a time",
                        ") 2\n",
                        "A first letter",
                        "Identical: ",
                        digest);
    }

    @Test
    void shouldEndQuietlyWhenTheReaderOfTheJournalLeaves() throws Exception {
        final Process journal = start(reprise("journal", run).redirectError(ProcessBuilder.Redirect.PIPE));
        try (BufferedReader lines = journal.inputReader(UTF_8)) {
            assertThat(lines.readLine()).contains("RunOpened");
        }

        assertThat(journal.getErrorStream()).asString(UTF_8).isEmpty();
        assertThat(journal.waitFor()).isZero();
    }

    @Test
    void shouldEndAnExportQuietlyWhenItsReaderLeaves() throws Exception {
        final Process export = start(reprise("data", "export", run).redirectError(ProcessBuilder.Redirect.PIPE));
        export.getInputStream().close();

        assertThat(export.getErrorStream()).asString(UTF_8).isEmpty();
        assertThat(export.waitFor()).isZero();
    }

    @Test
    void shouldFailAnExportToAFullDisk() throws Exception {
        final File full = new File("/dev/full");
        assumeTrue(full.exists(), "this system has no " + full);
        final Process export =
                start(reprise("data", "export", run).redirectOutput(full).redirectError(ProcessBuilder.Redirect.PIPE));

        assertThat(export.getErrorStream()).asString(UTF_8).contains("cannot write the export");
        assertThat(export.waitFor()).isEqualTo(2);
    }

    @Test
    void shouldReplayIdenticallyWithoutTheCompiler() throws Exception {
        final ProcessBuilder replay = reprise("replay", run, "--json");
        replay.environment().put("JAVA_OPTS", "-Xint");

        assertThat(Json.parse(outputOf(start(replay))).get("digest").asText()).isEqualTo(digest);
    }

    /** The system property {@code reprise.jdks} names a folder of JDKs. */
    @Test
    void shouldReplayIdenticallyOnANewerJava() throws Exception {
        final Path jdks = Path.of(System.getProperty("reprise.jdks", "/usr/lib/jvm"));
        assumeTrue(Files.isDirectory(jdks), "there is no " + jdks + "; set reprise.jdks");
        final Optional<Path> newest;
        try (Stream<Path> homes = Files.list(jdks)) {
            newest = homes.filter(home -> featureOf(home) > Runtime.version().feature())
                    .max(Comparator.comparingInt(DebuggingTest::featureOf));
        }
        assumeTrue(newest.isPresent(), jdks + " has no newer JDK than this one");
        final ProcessBuilder replay = reprise("replay", run, "--json").redirectErrorStream(true);
        replay.environment().put("JAVA_HOME", newest.orElseThrow().toString());

        assertThat(Json.parse(outputOf(start(replay))).get("digest").asText()).isEqualTo(digest);
    }

    private static int featureOf(Path home) {
        try {
            final Matcher version =
                    Pattern.compile("JAVA_VERSION=\"(\\d+)").matcher(Files.readString(home.resolve("release")));
            return version.find() && Files.exists(home.resolve("bin/javac")) ? Integer.parseInt(version.group(1)) : 0;
        } catch (IOException notAJdk) {
            return 0;
        }
    }

    private static ProcessBuilder reprise(Object... words) {
        final List<String> command =
                new ArrayList<>(List.of("sh", root.resolve("reprise").toString()));
        Arrays.stream(words).forEach(word -> command.add(word.toString()));
        final ProcessBuilder builder = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD);
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        return builder;
    }

    private Process start(ProcessBuilder builder) throws IOException {
        final Process process = builder.start();
        started.add(process);
        return process;
    }

    private static String outputOf(Process process) throws Exception {
        final String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }

    private static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    private static VirtualMachine attach(int port, Process target) throws Exception {
        final AttachingConnector connector = Bootstrap.virtualMachineManager().attachingConnectors().stream()
                .filter(candidate -> candidate.name().equals("com.sun.jdi.SocketAttach"))
                .findAny()
                .orElseThrow();
        final Map<String, Connector.Argument> arguments = connector.defaultArguments();
        requireNonNull(arguments.get("hostname")).setValue("127.0.0.1");
        requireNonNull(arguments.get("port")).setValue(String.valueOf(port));
        while (true) {
            try {
                return connector.attach(arguments);
            } catch (IOException notYetListening) {
                assertThat(target.waitFor(50, TimeUnit.MILLISECONDS))
                        .as("the replay has ended")
                        .isFalse();
            }
        }
    }

    /** As an IDE does it: the breakpoint is set once its class has loaded. */
    private static BreakpointEvent awaitBreakpoint(VirtualMachine machine) throws InterruptedException {
        final ClassPrepareRequest loading = machine.eventRequestManager().createClassPrepareRequest();
        loading.addClassFilter("io.reprise.replay.Breakpoint");
        loading.enable();
        while (true) {
            final EventSet events = machine.eventQueue().remove();
            for (var event : events) {
                if (event instanceof BreakpointEvent hit) {
                    return hit;
                }
                if (event instanceof ClassPrepareEvent loaded) {
                    final Location start = loaded.referenceType()
                            .methodsByName("beforeEvent")
                            .get(0)
                            .location();
                    machine.eventRequestManager().createBreakpointRequest(start).enable();
                }
            }
            events.resume();
        }
    }
}
