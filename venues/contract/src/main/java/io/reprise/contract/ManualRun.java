package io.reprise.contract;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import io.reprise.api.Json;
import io.reprise.core.BadInputException;
import io.reprise.live.Live;
import io.reprise.live.LiveResult;
import io.reprise.live.Operator;
import io.reprise.live.Platform;
import io.reprise.replay.Replay;
import io.reprise.replay.StrategyCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** One start of a live run of the {@code manual} strategy, on its own thread, driven through {@link Operator}. */
final class ManualRun implements AutoCloseable {
    private static final long TIMEOUT_SECONDS = 60;
    private static final Json NO_STATUS = Json.of(Map.of());

    private final List<String> warnings = new CopyOnWriteArrayList<>();
    private final Path folder;
    final FaultInjector injector;
    private final Live live;
    private final CompletableFuture<Optional<LiveResult>> result;

    ManualRun(Path folder, Platform platform, UnaryOperator<Live> options) {
        this.folder = folder;
        injector = new FaultInjector(platform);
        live = options.apply(Live.in(folder)
                .strategy(StrategyCode.find("manual"))
                .platform(injector)
                .warmUp(false)
                .reports(false)
                .onWarning(warnings::add));
        result = CompletableFuture.supplyAsync(live::run, task -> new Thread(task, "reprise-contract-run").start());
    }

    int subscriptions() {
        return injector.subscriptions.get();
    }

    int ordersSent() {
        return injector.orders.get();
    }

    void send(Map<String, ?> command) {
        Operator.of(folder).send(Json.of(command));
    }

    /** Sends a command whose request meets a fault. */
    void send(FaultInjector.Fault fault, Map<String, ?> command) {
        injector.next.set(fault);
        send(command);
    }

    List<String> warnings() {
        return List.copyOf(warnings);
    }

    Json reconcile(boolean accept) {
        return Operator.of(folder).reconcile(accept);
    }

    void requireReconciled() {
        assertEquals(List.of(), reconcile(false).get("differences").elements(), "the differences from the venue");
    }

    /** Waits until so many more rounds of reconciliation have come to their last step. */
    void awaitRounds(int rounds) {
        final int wanted = injector.accountRequests.get() + rounds;
        awaitStatus(rounds + " rounds of reconciliation", status -> injector.accountRequests.get() >= wanted);
    }

    void awaitNoOrders() {
        await("the last order to end", status -> status.get("workingOrderCount").asLong() == 0);
    }

    void awaitState(String state) {
        awaitStatus("the state " + state, status -> status.get("state").asText().equals(state));
    }

    /** Waits until the run is live and its status is as wanted. */
    ManualRun await(String what, Predicate<Json> wanted) {
        return awaitStatus(what, status -> status.get("live").asBoolean() && wanted.test(status));
    }

    ManualRun awaitStatus(String what, Predicate<Json> wanted) {
        final long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(TIMEOUT_SECONDS);
        Json status = status();
        while (!(status.has("live") && wanted.test(status))) {
            if (result.isDone() || System.nanoTime() - deadline > 0) {
                fail(
                        "waited in vain for " + what + "; the status is " + status + ", and the warnings " + warnings,
                        result.handle((ended, failure) -> failure).getNow(null));
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
            status = status();
        }
        return this;
    }

    /** Waits until the run is live or has ended, and says whether it is live. */
    boolean opens() {
        final long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(TIMEOUT_SECONDS);
        while (!result.isDone()) {
            final Json status = status();
            if (status.has("live") && status.get("live").asBoolean()) {
                return true;
            }
            assertTrue(System.nanoTime() - deadline < 0, () -> "the run has neither opened nor ended: " + status);
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
        }
        return false;
    }

    /** Sends a command, and crashes the run at the request that the command causes. */
    void crash(FaultInjector.Fault when, Map<String, ?> command) {
        injector.next.set(when);
        assertThrows(BadInputException.class, () -> send(command));
        assertInstanceOf(FaultInjector.Crash.class, failure());
    }

    /** Waits for the run to throw. */
    Throwable failure() {
        return requireNonNull(assertThrows(CompletionException.class, this::end).getCause());
    }

    /** Ends the run cleanly, and checks the status of each order, and the replay. */
    LiveResult finish(String... statuses) throws IOException {
        live.stop();
        final LiveResult ended = end().orElseThrow();
        assertEquals(Optional.empty(), ended.failure());
        final List<String[]> orders = Files.readAllLines(folder.resolve("orders.csv")).stream()
                .map(line -> line.split(",", -1))
                .toList();
        final int status = List.of(orders.get(0)).indexOf("status");
        assertEquals(
                List.of(statuses),
                orders.stream().skip(1).map(row -> row[status]).toList(),
                "the orders at the end; the warnings are " + warnings);
        assertTrue(Replay.of(folder).run().isIdentical(), "the journal does not replay");
        return ended;
    }

    @Override
    public void close() {
        live.stop();
        result.handle((ended, failure) -> ended)
                .orTimeout(TIMEOUT_SECONDS, TimeUnit.SECONDS)
                .join();
    }

    private Optional<LiveResult> end() {
        return result.copy().orTimeout(TIMEOUT_SECONDS, TimeUnit.SECONDS).join();
    }

    /** Empty until this start has subscribed, so that the status of an earlier start is never mistaken for its own. */
    Json status() {
        try {
            return subscriptions() == 0 ? NO_STATUS : Operator.of(folder).status();
        } catch (BadInputException notYet) {
            return NO_STATUS;
        }
    }
}
