package io.reprise.core.spi.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Json;
import io.reprise.api.Strategy;
import io.reprise.codecs.FailureDecoder;
import io.reprise.codecs.ModeCode;
import io.reprise.codecs.TradeEncoder;
import io.reprise.core.BadInputException;
import io.reprise.core.StrategyException;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventLog;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.ledger.Ledger;
import io.reprise.core.spi.math.Decimals;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** Whose an exception is, when it comes outside any handler. */
class FailureAttributionTest {
    private final List<String> journaled = new ArrayList<>();

    @Test
    void shouldBlameTheEngineForItsOwnException() {
        Sequencer run = open(new Strategy() {});

        run.input(trade(7, 1));

        assertThat(run.processor().view().failure())
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("the engine, and not the strategy, failed on event 5");
        assertThat(journaled).containsExactly("java.lang.ArrayIndexOutOfBoundsException");
    }

    @Test
    void shouldBlameTheStrategyForTheSameExceptionInItsIndicator() {
        Sequencer run = open(indicating(() -> new ArrayIndexOutOfBoundsException()));

        run.input(trade(0, 1));

        assertThat(run.processor().view().failure()).isInstanceOf(StrategyException.class);
        assertThat(journaled).containsExactly("java.lang.ArrayIndexOutOfBoundsException");
    }

    @Test
    void shouldIgnoreWhatATraceSaysOfPackages() {
        ArithmeticException disguised = new ArithmeticException();
        disguised.setStackTrace(
                new StackTraceElement[] {new StackTraceElement(Ledger.class.getName(), "apply", "", 1)});
        Sequencer run = open(indicating(() -> disguised));

        run.input(trade(0, 1));

        assertThat(run.processor().view().failure())
                .isInstanceOf(StrategyException.class)
                .cause()
                .isSameAs(disguised);
    }

    private static Strategy indicating(Supplier<RuntimeException> fault) {
        return new Strategy() {
            @Override
            protected void onPrepare() {
                instrument(0).indicator("failing", 1, bars -> {
                    throw fault.get();
                });
            }
        };
    }

    private Sequencer open(Strategy strategy) {
        RunHeader header =
                new RunHeader(ModeCode.BACKTEST, "s", "s", "", Json.of(Map.of()), Config.defaults(), 0, 0, "", "");
        EventLog log = record -> {
            if (record.type() == FailureDecoder.TEMPLATE_ID) {
                journaled.add(record.as(new FailureDecoder()).exception());
            }
        };
        Sequencer run = new Sequencer(header, strategy, log, decision -> {}, warning -> {});
        run.open(0);
        run.input(new StreamInfo("X", true, Set.of(StreamInfo.Content.TRADES), 0, ZoneOffset.UTC, List.of(), "")
                .encode(0, 0));
        run.start();
        run.prepare();
        return run;
    }

    private static Event trade(int stream, long price) {
        return EventWriter.encode(new TradeEncoder(), trade -> {
            Decimals.put(trade.stream(stream).price(), price, 0);
            Decimals.put(trade.size(), 1, 0);
        });
    }
}
