package io.reprise.cli;

import io.reprise.backtest.Backtest;
import io.reprise.core.spi.time.Times;
import io.reprise.replay.StrategyCode;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that determine a backtest's results. A sweep takes the same. */
@SuppressWarnings("NullAway.Init")
final class RunOptions {
    @Mixin
    private StrategyOptions strategy;

    @Mixin
    private DataOptions data;

    @Option(
            names = "--config",
            paramLabel = "FILE.json",
            description = "The account, instruments, simulator, risk limits and report settings.")
    private @Nullable Path config;

    @Option(names = "--commands", paramLabel = "FILE.jsonl", description = "Commands to deliver, each at its time.")
    private @Nullable Path commands;

    @Option(
            names = "--from",
            paramLabel = "TIME",
            description = "The first time; a date alone is the start of that day in the first instrument's zone.")
    private @Nullable String from;

    @Option(
            names = "--to",
            paramLabel = "TIME",
            description = "The last time; a date alone is the end of that day in the first instrument's zone.")
    private @Nullable String to;

    @Option(
            names = "--trade-from",
            paramLabel = "TIME",
            description = "The data before this only warms the strategy up.")
    private @Nullable String tradeFrom;

    @Option(names = "--seed", paramLabel = "N", description = "Seeds the strategy's random(); 0 by default.")
    private long seed;

    Backtest backtest() {
        final StrategyCode code = strategy.code();
        final Backtest backtest = Backtest.of(code).seed(seed).onWarning(Console::warn);
        strategy.arguments().forEach(backtest::arg);
        data.instruments(code).forEach(backtest::data);
        data.streams().forEach(backtest::stream);
        data.databases().forEach(backtest::attach);
        Optional.ofNullable(config).ifPresent(backtest::config);
        Optional.ofNullable(commands).ifPresent(backtest::commands);
        give(from, backtest::from, backtest::from);
        give(to, backtest::to, backtest::to);
        give(tradeFrom, backtest::tradeFrom, backtest::tradeFrom);
        return backtest;
    }

    /** The backtest puts a date alone in the zone of its data. */
    private static void give(@Nullable String text, Consumer<Instant> time, Consumer<LocalDate> date) {
        if (text == null) {
            return;
        }
        if (Times.isDateAlone(text)) {
            date.accept(LocalDate.parse(text.strip()));
        } else {
            time.accept(Times.instant(Times.parse(text)));
        }
    }
}
