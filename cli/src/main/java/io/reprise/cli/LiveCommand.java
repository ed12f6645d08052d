package io.reprise.cli;

import io.reprise.api.Json;
import io.reprise.core.spi.time.Times;
import io.reprise.live.Idle;
import io.reprise.live.Live;
import io.reprise.live.LiveResult;
import io.reprise.live.OnSignal;
import io.reprise.live.spi.Signals;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "live",
        description = "Runs a strategy live. Given the folder of an unfinished run, it recovers that run and goes on.",
        footer = "%nExample:%n  reprise live --strategy Cross.java --connect 127.0.0.1:7001 --out runs/today")
@SuppressWarnings("NullAway.Init")
final class LiveCommand implements Callable<Integer> {
    private static final String SUSPENDED = "{\"suspended\":true,\"endType\":null}";

    @Mixin
    private StrategyOptions strategy;

    @Mixin
    private StorageOptions storage;

    @Mixin
    private PlatformOptions platforms;

    @Option(
            names = "--out",
            paramLabel = "RUN",
            required = true,
            description = "The run's folder: new, empty, or unfinished.")
    private Path out;

    @Option(
            names = "--symbol",
            paramLabel = "SYMBOL",
            description = "Subscribes to this; by default, to all that is offered.")
    private List<String> symbols = new ArrayList<>();

    @Option(
            names = "--config",
            paramLabel = "FILE.json",
            description = "The instruments, risk limits and report settings.")
    private @Nullable Path config;

    @Option(names = "--seed", paramLabel = "N", description = "Seeds the strategy's random(); 0 by default.")
    private @Nullable Long seed;

    @Option(
            names = "--backfill",
            paramLabel = "DURATION",
            description = "History to see before going live, such as 60d.")
    private @Nullable String backfill;

    @Option(names = "--paper", description = "Takes the platform's data, and fills orders in the simulated venue.")
    private boolean paper;

    @Option(
            names = "--adopt",
            description = "Lets a new run open with the venue's positions, and an earlier run's orders.")
    private boolean adopt;

    @Option(
            names = "--shared-account",
            description = "Others trade in the account too, so only the run's own orders and fills are reconciled.")
    private boolean sharedAccount;

    @Option(
            names = "--answer-within",
            paramLabel = "DURATION",
            description = "How long a request may go unanswered before the venue is asked; 5s by default.")
    private @Nullable String answerWithin;

    @Option(
            names = "--reconcile-every",
            paramLabel = "DURATION",
            description =
                    "How often orders and positions are compared with the venue's; 1m by default, and 0 for only at each connection.")
    private @Nullable String reconcileEvery;

    @Option(
            names = "--take-over",
            paramLabel = "OLD",
            description = "Goes on from that run's positions, orders and data, and finishes it.")
    private @Nullable Path takeOver;

    @Option(
            names = "--keep-orders",
            description = "Leaves working orders at the venue when the run ends or is suspended.")
    private boolean keepOrders;

    @Option(
            names = "--on-signal",
            paramLabel = "stop|suspend",
            description = "What SIGTERM and Ctrl-C do; stop by default, which ends the run for good.")
    private OnSignal onSignal = OnSignal.STOP;

    @Option(names = "--allow-nondeterminism", description = "Runs a strategy that fails the determinism check.")
    private boolean allowNondeterminism;

    @Option(
            names = "--max-order-age",
            paramLabel = "DURATION",
            description = "How old an unsent order may be and still go; 1s by default.")
    private @Nullable String maxOrderAge;

    @Option(
            names = "--grace",
            paramLabel = "DURATION",
            description = "How long an interval waits for a late stream; 2s by default.")
    private @Nullable String grace;

    @Option(
            names = "--stale-after",
            paramLabel = "DURATION",
            description =
                    "Rejects an instrument's orders after this long without data; 0 for never. By default, a minute and five bars.")
    private @Nullable String staleAfter;

    @Option(
            names = "--end-wait",
            paramLabel = "DURATION",
            description = "How long an ending or a suspension waits for its cancels; 5s by default.")
    private @Nullable String endWait;

    @Option(names = "--sync", description = "Forces the journal to disk before each order, against a power cut.")
    private boolean sync;

    @Option(
            names = "--idle",
            paramLabel = "backoff|yield|spin",
            description = "How the engine waits; backoff by default.")
    private Idle idle = Idle.BACKOFF;

    @Option(names = "--cpu", paramLabel = "N", description = "Pins the engine thread to this CPU.")
    private @Nullable Integer cpu;

    @Option(names = "--no-warm-up", description = "Connects at once, without first warming the compiler.")
    private boolean noWarmUp;

    @Option(names = "--no-report", description = "Writes only the journal, summary, fills and orders.")
    private boolean noReport;

    @Option(names = "--json", description = "Prints the summary as one JSON object.")
    private boolean json;

    @Override
    public Integer call() {
        Console.reserveStandardOut(json);
        final Live live = Live.in(out);
        platforms.configure(live, strategy.entries());
        Signals.onStop(onSignal == OnSignal.SUSPEND ? live::suspend : live::stop, Console::warn);
        configure(live);
        final Optional<LiveResult> result = live.run();
        System.out.flush();
        if (result.filter(LiveResult::isSuspended).isPresent()) {
            Console.OUT.println(json ? SUSPENDED : "Suspended. The same command goes on with the run in " + out + ".");
            return 0;
        }
        if (json) {
            Console.OUT.println(
                    result.map(ended -> ended.summary().toJson()).orElse(Json.of(Map.of("endType", "STOPPED"))));
        } else if (result.isPresent()) {
            SummaryText.print(result.get().summary(), out);
        } else {
            Console.OUT.println("Stopped before the platform had connected, so there is no run.");
        }
        Console.OUT.flush();
        result.ifPresent(ended -> SummaryText.printWarnings(ended.summary().toJson(), ""));
        return result.flatMap(LiveResult::failure).map(Main::report).orElse(0);
    }

    private void configure(Live live) {
        live.paper(paper)
                .adopt(adopt)
                .sharedAccount(sharedAccount)
                .keepOrders(keepOrders)
                .onSignal(onSignal)
                .allowNondeterminism(allowNondeterminism)
                .forceToDisk(sync)
                .idle(idle)
                .warmUp(!noWarmUp)
                .reports(!noReport)
                .verbose(System.err)
                .onWarning(Console::warn);
        if (strategy.isGiven()) {
            live.strategy(strategy.code());
        }
        storage.configure(live);
        strategy.arguments().forEach(live::arg);
        symbols.forEach(live::symbol);
        Optional.ofNullable(config).ifPresent(live::config);
        Optional.ofNullable(seed).ifPresent(live::seed);
        Optional.ofNullable(takeOver).ifPresent(live::takeOver);
        Optional.ofNullable(cpu).ifPresent(live::cpu);
        duration(backfill).ifPresent(live::backfill);
        duration(maxOrderAge).ifPresent(live::maxOrderAge);
        duration(grace).ifPresent(live::grace);
        duration(staleAfter).ifPresent(live::staleAfter);
        duration(endWait).ifPresent(live::endWait);
        duration(answerWithin).ifPresent(live::answerWithin);
        duration(reconcileEvery).ifPresent(live::reconcileEvery);
    }

    private static Optional<Duration> duration(@Nullable String text) {
        return Optional.ofNullable(text).map(Times::parseDuration).map(Duration::ofNanos);
    }
}
