package io.reprise.fix;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.live.RunInfo;
import io.reprise.live.Subscription;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;

/** Drives the platform as a run would, and writes down each call to its feed, but for the totals. */
final class PlatformDriver implements AutoCloseable {
    static final String RUN = "RUN0000001";

    /** 2024-01-02T15:00:00Z, the time of the mock's reports. */
    static final long TIME = 1_704_207_600_000_000_000L;

    private final RecordingFeed recorded = new RecordingFeed("filledTotal", "permitSharedAccount");
    private final BlockingQueue<String> calls = recorded.calls;
    final Map<Integer, Long> checkpoints = recorded.checkpoints;
    final FixPlatform platform;

    PlatformDriver(Path folder, String settings, FixHook hook, Map<Integer, Long> recovered) throws IOException {
        platform = FixPlatform.of(Files.writeString(folder.resolve("session.cfg"), settings), hook);
        platform.start(new RunInfo(RUN, false, Duration.ZERO, recovered), recorded.feed);
    }

    PlatformDriver(Path folder, String settings) throws IOException {
        this(folder, settings, message -> {}, Map.of());
    }

    /** Waits for a connection, and subscribes. Gives the calls that came before it, but for failed attempts. */
    List<String> connect() throws InterruptedException {
        final List<String> before = until("connected");
        platform.subscribe(List.of(new Subscription(0, "ABC", 0)));
        assertThat(next()).isEqualTo("caughtUp");
        return before.stream()
                .filter(call -> !call.matches("(disconnected|known) .*"))
                .toList();
    }

    PlatformDriver reconcile() throws InterruptedException {
        connect();
        platform.requestAccount();
        assertThat(next()).isEqualTo("account null");
        return this;
    }

    String next() throws InterruptedException {
        return Objects.requireNonNull(calls.poll(30, TimeUnit.SECONDS), "the feed was not called");
    }

    String await(String start) throws InterruptedException {
        String call = next();
        while (!call.startsWith(start)) {
            call = next();
        }
        return call;
    }

    void expect(String... expected) throws InterruptedException {
        for (String call : expected) {
            assertThat(next()).isEqualTo(call);
        }
    }

    @Override
    public void close() {
        platform.close();
    }

    private List<String> until(String start) throws InterruptedException {
        final List<String> before = new ArrayList<>();
        for (String call = next(); !call.startsWith(start); call = next()) {
            before.add(call);
        }
        return before;
    }
}
