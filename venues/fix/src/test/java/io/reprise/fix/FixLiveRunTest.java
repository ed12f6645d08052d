package io.reprise.fix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Json;
import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.NoticeDecoder;
import io.reprise.codecs.OrderAcceptedDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.JournalException;
import io.reprise.core.spi.event.Event;
import io.reprise.data.MarketData;
import io.reprise.fix.internal.FixFields;
import io.reprise.journal.spi.JournalReader;
import io.reprise.live.Holdings;
import io.reprise.live.Live;
import io.reprise.live.LiveResult;
import io.reprise.live.Operator;
import io.reprise.live.Platform;
import io.reprise.replay.Replay;
import io.reprise.replay.StrategyCode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import quickfix.Message;

/** Whole runs over real sockets. Each journal must replay. */
class FixLiveRunTest {
    private static final int ANY = -1;
    private static final String BUY = "{\"do\": \"buy\", \"quantity\": 10, \"limit\": 99, \"tag\": \"a\"}";

    private final List<Process> children = new ArrayList<>();
    private final List<String> warnings = new CopyOnWriteArrayList<>();
    private Live live;
    private CompletableFuture<?> ending;

    @TempDir
    Path folder;

    /** A run that pauses, to be killed, when it has received a certain execution and not yet journaled it. */
    public static final class KillableRun {
        public static void main(String[] args) {
            final FixHook hook = new FixHook() {
                @Override
                public void outgoing(Message message) {}

                @Override
                public void incoming(Message message) {
                    while (FixFields.text(message, 17).equals(args[1])) {
                        System.out.println("received");
                        LockSupport.park();
                    }
                }
            };
            final Path folder = Path.of(args[0]);
            manual(folder, FixPlatform.of(folder.resolve("session.cfg"), hook)).run();
        }
    }

    @AfterEach
    void shouldReplay() {
        children.forEach(Process::destroyForcibly);
        assertThat(Replay.of(folder.resolve("run")).run().isIdentical()).isTrue();
    }

    @Test
    void shouldBookPartialFillsAcrossAGapACancelAndACorrection() throws Exception {
        try (MockVenue venue = venue()) {
            start();
            final String id = buy(venue);
            venue.loseOutgoing(() -> venue.report(id, "150=F|39=1|17=E1|32=3|31=99|14=3"));
            venue.report(id, "150=F|39=1|17=E2|32=2|31=98|14=5");
            venue.report(id, "150=F|39=1|17=E2|32=2|31=98|14=5");
            await(status -> holds(status, 5));
            send("{\"do\": \"cancel\", \"tag\": \"a\"}");
            final String cancel = venue.take().getString(11);
            venue.report(id, "150=F|39=6|17=E3|32=4|31=97|14=9");
            venue.report(cancel, "150=4|39=4|14=9|151=0|41=" + id);
            venue.report(id, "150=G|39=4|17=E4|19=E1|32=3|31=98.5|151=0");
            venue.report("THEIRS-1", "150=F|17=E9|32=1|31=1");
            venue.report(id, "150=H|39=4|17=E5|19=E2|151=0");
            await(status -> holds(status, 7));
            assertThat(finish()).containsExactly("3,98.5", "4,97");
            assertThat(Files.readString(folder.resolve("run/orders.csv"))).contains(",a,cancelled,");
            assertThat(warnings).anyMatch(warning -> warning.startsWith("a trade on an order that is not this run's"));
        }
    }

    @Test
    void shouldKeepAnOrderFilledWhenOnlyItsPriceIsCorrected() throws Exception {
        try (MockVenue venue = venue()) {
            start();
            final String id = buy(venue);
            venue.report(id, "150=F|39=2|17=E1|32=10|31=99|14=10|151=0");
            venue.report(id, "150=G|39=2|17=E2|19=E1|32=10|31=98|14=10|151=0");
            await(status -> warnings.stream().anyMatch(warning -> warning.endsWith("to 10 at 98")));
            assertThat(finish()).containsExactly("10,98");
            assertThat(Files.readString(folder.resolve("run/orders.csv"))).contains(",a,filled,");
        }
    }

    @Test
    void shouldLetGoOfItsSessionWhenItIsSuspended() throws Exception {
        try (MockVenue venue = venue()) {
            start();
            final String id = buy(venue);
            await(status -> status.get("workingOrders").toString().contains("\"accepted\":true"));
            Operator.of(folder.resolve("run")).suspend(true);

            start();
            venue.report(id, "150=F|39=1|17=E1|32=4|31=99|14=4");
            answerStatus(venue, id, 4);
            await(status -> status.get("live").asBoolean() && holds(status, 4));
            assertThat(finish()).containsExactly("4,99");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"session", "senderseqnums"})
    @EnabledOnOs(OS.LINUX)
    void shouldNameTheDiskWhenAFileOfItsStoreFindsItFull(String file) throws Exception {
        try (MockVenue venue = venue()) {
            start();
            await(status -> status.get("live").asBoolean());
            Operator.of(folder.resolve("run")).suspend(false);
            try (DirectoryStream<Path> store = Files.newDirectoryStream(folder.resolve("store"), "*CLIENT-*." + file)) {
                final Path full = store.iterator().next();
                Files.delete(full);
                Files.createSymbolicLink(full, Path.of("/dev/full"));
            }

            start();

            assertThatThrownBy(() -> ending.get(60, TimeUnit.SECONDS))
                    .cause()
                    .isInstanceOf(JournalException.class)
                    .hasMessageStartingWith("the disk that holds " + folder.resolve("store") + " is full");
        }
    }

    @Test
    void shouldReconcileWorkingOrdersAfterALogout() throws Exception {
        try (MockVenue venue = venue()) {
            start();
            final String id = buy(venue);
            venue.send("5", "58=goodbye, " + System.getenv("TEST_FIX_PASSWORD"));
            await(status -> !status.get("live").asBoolean());
            venue.report(id, "150=F|39=1|17=E1|32=4|31=99|14=4");
            answerStatus(venue, id, 4);
            await(status -> status.get("live").asBoolean() && holds(status, 4));
            assertThat(finish()).containsExactly("4,99");
        }
        assertThat(records(NoticeDecoder.TEMPLATE_ID)).anyMatch(notice -> notice.contains("goodbye, ***"));
        assertThat(String.join("", records(ANY)))
                .doesNotContain(System.getenv("TEST_FIX_PASSWORD"), System.getenv("TEST_FIX_USER"));
    }

    @Test
    void shouldWorkABracketThroughAKill() throws Exception {
        try (MockVenue venue = venue()) {
            final Process first = spawn("none");
            await(status -> status.get("live").asBoolean());
            send("{\"do\": \"buy\", \"quantity\": 10, \"limit\": 99, \"stopLoss\": 95, \"takeProfit\": 110}");
            venue.report(venue.take().getString(11), "150=F|39=2|17=E1|32=10|31=99|14=10|151=0");
            final Message target = venue.take();
            assertThat(MockVenue.body(target, 11, 60)).isEqualTo("35=D|38=10|40=2|44=110|54=2|55=ABC|59=1");
            first.destroyForcibly().waitFor();

            final String id = target.getString(11);
            venue.report(id, "150=F|39=1|54=2|17=E2|32=4|31=110|14=4");
            start();
            answerStatus(venue, id, 4);
            await(status -> status.get("live").asBoolean() && holds(status, 6));
            venue.send("X", "268=1|279=0|269=2|55=ABC|270=95|271=1");
            final Message cancel = venue.take();
            assertThat(MockVenue.body(cancel)).startsWith("35=F|11=" + id + "-1|");
            venue.report(id + "-1", "150=4|39=4|54=2|14=4|151=0");
            final Message stop = venue.take();
            assertThat(MockVenue.body(stop, 11, 60)).isEqualTo("35=D|38=6|40=1|54=2|55=ABC|59=0");
            venue.report(stop.getString(11), "150=F|39=2|54=2|17=E3|32=6|31=94|14=6|151=0");
            await(status -> status.get("workingOrderCount").asLong() == 0);
            assertThat(finish()).containsExactly("10,99", "4,110", "6,94");
        }
    }

    @Test
    void shouldBookAFillOnceWhenKilledOnEitherSideOfJournalingIt() throws Exception {
        try (MockVenue venue = venue()) {
            final Process first = spawn("E1");
            final String id = place(venue);
            venue.report(id, "150=F|39=1|17=E1|32=4|31=99|14=4");
            assertThat(first.inputReader(StandardCharsets.UTF_8).readLine()).isEqualTo("received");
            first.destroyForcibly().waitFor();

            final Process second = spawn("none");
            answerStatus(venue, id, 4);
            await(status -> status.get("live").asBoolean() && holds(status, 4));
            second.destroyForcibly().waitFor();

            venue.report(id, "150=F|39=1|17=E1|32=4|31=99|14=4");
            venue.report(id, "150=F|39=2|17=E2|32=6|31=98|14=10|151=0");
            start();
            await(status -> status.get("live").asBoolean() && holds(status, 10));
            assertThat(finish()).containsExactly("4,99", "6,98");
            assertThat(venue.inbox).isEmpty();
        }
    }

    @Test
    void shouldTradeAtTheSimulatedVenueWithTheExampleSettings() throws Exception {
        final CompletableFuture<Integer> port = new CompletableFuture<>();
        final FixServer server = FixServer.of(example("acceptor.cfg", 0), folder.resolve("venue"))
                .data(MarketData.synthetic(0, 400))
                .onLog(line -> {})
                .onListening(port::complete);
        final CompletableFuture<Holdings> account =
                CompletableFuture.supplyAsync(server::run, task -> new Thread(task).start());
        try {
            final LiveResult result = Live.in(folder.resolve("run"))
                    .strategy(StrategyCode.find("sma-cross"))
                    .platform(FixPlatform.of(example("session.cfg", port.get(60, TimeUnit.SECONDS))))
                    .reports(false)
                    .run()
                    .orElseThrow();
            account.get(60, TimeUnit.SECONDS);
            assertThat(result.summary().toJson().get("endType").asText()).isEqualTo("END_OF_DATA");
            // Without lockstep, how many orders come in time to fill depends on the machine.
            assertThat(fills("run")).isEqualTo(fills("venue"));
            assertThat(records(OrderAcceptedDecoder.TEMPLATE_ID))
                    .as("orders that reached the venue")
                    .isNotEmpty();
            assertThat(records(BarDecoder.TEMPLATE_ID)).hasSize(400);
        } finally {
            server.stop();
        }
    }

    private Path example(String name, int port) throws IOException {
        final String text = Files.readString(Path.of(System.getProperty("reprise.root"), "examples", "fix", name));
        return Files.writeString(
                folder.resolve(name), text.replace("7044", "" + port).replace("runs/", folder + "/"));
    }

    @Test
    void shouldNotTradeOnAJournalThatLacksAnOrderThoughTheVenueResendsNothing() throws Exception {
        try (MockVenue venue = venue()) {
            Files.writeString(folder.resolve("session.cfg"), "ResetOnLogon=Y\n", StandardOpenOption.APPEND);
            suspendOnceLive();
            final Path copy = copyOfRun();
            start();
            buy(venue);
            live.keepOrders(true).suspend();
            ending.get(60, TimeUnit.SECONDS);
            Files.move(folder.resolve("run"), folder.resolve("newest"));
            Files.move(copy, folder.resolve("run"));

            start();

            assertThatThrownBy(() -> ending.get(60, TimeUnit.SECONDS))
                    .hasMessageContainingAll("journal is behind the venue", "order 1 ", "--adopt");
        }
    }

    private void suspendOnceLive() throws Exception {
        start();
        await(status -> status.get("live").asBoolean());
        live.suspend();
        ending.get(60, TimeUnit.SECONDS);
    }

    private Path copyOfRun() throws IOException {
        final Path run = folder.resolve("run");
        final Path copy = folder.resolve("copy");
        try (Stream<Path> files = Files.walk(run)) {
            for (Path file : files.toList()) {
                Files.copy(file, copy.resolve(run.relativize(file)));
            }
        }
        return copy;
    }

    private static Live manual(Path folder, Platform platform) {
        return Live.in(folder.resolve("run"))
                .strategy(StrategyCode.find("manual"))
                .platform(platform)
                .endWait(Duration.ZERO)
                .reports(false)
                .onWarning(warning -> {});
    }

    private MockVenue venue() throws Exception {
        final MockVenue venue = new MockVenue();
        Files.writeString(
                folder.resolve("session.cfg"),
                venue.session(folder) + "Symbols=ABC\nUsername=${TEST_FIX_USER}\nPassword=${TEST_FIX_PASSWORD}\n");
        return venue;
    }

    private void start() {
        live = manual(folder, FixPlatform.of(folder.resolve("session.cfg"))).onWarning(warnings::add);
        ending = CompletableFuture.runAsync(live::run, task -> new Thread(task).start());
    }

    private Process spawn(String pauseAtExecId) throws IOException {
        final Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "@" + Path.of(System.getProperty("reprise.root"), "jvm.options"),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        KillableRun.class.getName(),
                        folder.toString(),
                        pauseAtExecId)
                .redirectErrorStream(true)
                .start();
        children.add(child);
        return child;
    }

    private String place(MockVenue venue) throws Exception {
        await(status -> status.get("live").asBoolean());
        send(BUY);
        return venue.take().getString(11);
    }

    private String buy(MockVenue venue) throws Exception {
        final String id = place(venue);
        venue.report(id, "150=0");
        return id;
    }

    private static void answerStatus(MockVenue venue, String id, int filled) throws Exception {
        final Message request = venue.take();
        assertThat(MockVenue.body(request)).startsWith("35=H|11=" + id + "|");
        venue.report(id, "150=I|39=1|6=1|14=" + filled + "|790=" + request.getString(790));
    }

    private void send(String command) {
        Operator.of(folder.resolve("run")).send(Json.parse(command));
    }

    private static boolean holds(Json status, int quantity) {
        final Json positions = status.get("positions");
        return positions.has("ABC") && positions.get("ABC").asDecimal().intValue() == quantity;
    }

    private void await(Predicate<Json> condition) throws InterruptedException {
        Object seen = null;
        for (int tries = 0; tries < 3000; tries++) {
            try {
                final Json status = Operator.of(folder.resolve("run")).status();
                if (condition.test(status)) {
                    return;
                }
                seen = status;
            } catch (BadInputException notOpenYet) {
                seen = notOpenYet;
            }
            Thread.sleep(20);
        }
        throw new AssertionError("the run stayed at " + seen + ", " + ending);
    }

    private List<String> finish() throws Exception {
        live.stop();
        ending.get(60, TimeUnit.SECONDS);
        return fills("run");
    }

    /** The bytes of each record of a type in the journal. */
    private List<String> records(int type) {
        final List<String> found = new ArrayList<>();
        try (JournalReader journal = JournalReader.open(folder.resolve("run"))) {
            for (Event event = journal.first(); event != null; event = journal.next()) {
                if (type == ANY || event.type() == type) {
                    found.add(event.buffer().getStringWithoutLengthAscii(event.offset(), event.length()));
                }
            }
        }
        return found;
    }

    /** The quantity and price of each. */
    private List<String> fills(String of) throws IOException {
        return Files.readAllLines(folder.resolve(of).resolve("fills.csv")).stream()
                .skip(1)
                .map(row -> String.join(",", List.of(row.split(",", -1)).subList(5, 7)))
                .toList();
    }
}
