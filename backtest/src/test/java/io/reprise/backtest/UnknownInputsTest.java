package io.reprise.backtest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Json;
import io.reprise.backtest.spi.RecordedData;
import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.DepthDecoder;
import io.reprise.codecs.ExecutionDecoder;
import io.reprise.codecs.GroupSizeEncodingDecoder;
import io.reprise.codecs.HeaderDecoder;
import io.reprise.codecs.IntervalEndedDecoder;
import io.reprise.codecs.LogDecoder;
import io.reprise.codecs.RunOpenedDecoder;
import io.reprise.codecs.StreamDefinedDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.RecordFlags;
import io.reprise.core.spi.time.Times;
import io.reprise.data.MarketData;
import io.reprise.data.spi.Dataset;
import io.reprise.journal.Journal;
import io.reprise.journal.spi.JournalReader;
import io.reprise.journal.spi.JournalWriter;
import io.reprise.replay.Comparison;
import io.reprise.replay.Replay;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Journals as a later release might write them: each is a run's own, with one byte of one record changed. */
class UnknownInputsTest extends BacktestFixture {
    private static final int TYPE = HeaderDecoder.templateIdEncodingOffset();
    private static final int VERSION = HeaderDecoder.versionEncodingOffset();
    private static final int FLAGS = VERSION + 1;
    private static final int BODY = Event.HEADER_LENGTH;

    private Path original;
    private long changed;

    private final class Buyer extends Probe {
        @Override
        protected void onNext() {
            log("buying");
            instrument(0).buy(1);
        }
    }

    static Stream<Arguments> changes() {
        int level = BODY + DepthDecoder.BLOCK_LENGTH + GroupSizeEncodingDecoder.ENCODED_LENGTH;
        int newer = HeaderDecoder.SCHEMA_VERSION + 1;
        return Stream.of(
                Arguments.of(IntervalEndedDecoder.TEMPLATE_ID, TYPE, 99, "the id 99", "\"typeId\":99"),
                Arguments.of(BarDecoder.TEMPLATE_ID, TYPE, 39, "the id 39", "\"type\":\"Unknown\""),
                Arguments.of(BarDecoder.TEMPLATE_ID, FLAGS, 0x81, "the flags 0x80", "\"unknownFlags\":128"),
                Arguments.of(ExecutionDecoder.TEMPLATE_ID, FLAGS, 1, "the flags 0x1", "\"endsInterval\":true"),
                Arguments.of(BarDecoder.TEMPLATE_ID, VERSION, newer, "version " + newer, "\"close\":100"),
                Arguments.of(RunOpenedDecoder.TEMPLATE_ID, BODY, 9, "9 for mode", "\"mode\":9"),
                Arguments.of(
                        ExecutionDecoder.TEMPLATE_ID,
                        BODY + ExecutionDecoder.sideEncodingOffset(),
                        9,
                        "9 for side",
                        "\"side\":9"),
                Arguments.of(
                        StreamDefinedDecoder.TEMPLATE_ID,
                        BODY + StreamDefinedDecoder.contentsEncodingOffset(),
                        129,
                        "129 for contents",
                        "\"bars\""),
                Arguments.of(DepthDecoder.TEMPLATE_ID, level, 9, "9 for side", "\"side\":9"));
    }

    @ParameterizedTest
    @MethodSource("changes")
    void shouldRefuseAnInputThatItDoesNotKnowButPrintIt(int type, int at, int value, String named, String printed) {
        Path run = withChange(type, at, value);

        for (ThrowingCallable reading : List.<ThrowingCallable>of(
                () -> Replay.of(run).strategy(new Buyer()).run(),
                () -> Replay.of(run).strategy(new Buyer()).explain(1),
                () -> Reports.write(run, run, false),
                () -> Reports.combine(List.of(original, run), base.resolve("both")),
                () -> Comparison.of(original, run),
                () -> backtest(new Buyer(), RecordedData.of(run)).run())) {
            assertThatThrownBy(reading)
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContainingAll("record " + changed + " ", named, "use a newer release");
        }
        List<Json> records = new ArrayList<>();
        assertThat(Journal.of(run).read(records::add)).isTrue();
        assertThat(records.get((int) changed - 1).toString().replace(" ", "")).contains(printed);
    }

    @Test
    void shouldIgnoreANoteThatItDoesNotKnow() {
        Path run = withChange(LogDecoder.TEMPLATE_ID, TYPE, 255);

        assertThat(Replay.of(run).strategy(new Buyer()).run().isIdentical()).isTrue();
        assertThat(Reports.write(run).digest())
                .isEqualTo(Reports.write(original).digest());
        assertThat(Journal.of(run).read(record -> true)).isTrue();
    }

    @Test
    void shouldLeaveTheFlagsBehindWhenARunIsReadAsData() {
        Path run = withChange(BarDecoder.TEMPLATE_ID, FLAGS, RecordFlags.ALL);

        List<Integer> flags = new ArrayList<>();
        try (Cursor data = Dataset.of(RecordedData.of(run)).source(note -> {}).open(Times.EARLIEST)) {
            for (Event record = data.next(); record != null; record = data.next()) {
                flags.add(record.flags());
            }
        }

        assertThat(flags).containsOnly(RecordFlags.NONE);
    }

    /** A copy of a run's journal, in which the first record of a type has this value in one of its bytes. */
    private Path withChange(int type, int at, int value) {
        MarketData book =
                MarketData.depth("Y").bid("2024-01-02T10:00:00Z", 9, 1).build();
        original = backtest(new Buyer(), flat("X", 3), book).run().folder();
        Path run = base.resolve("later");
        try (JournalReader in = JournalReader.open(original);
                JournalWriter out = JournalWriter.create(run, JournalWriter.BATCHED)) {
            for (Event record = in.next(); record != null; record = in.next()) {
                Event copy = record.copy();
                if (changed == 0 && record.type() == type) {
                    changed = record.sequence();
                    copy.buffer().putByte(at, (byte) value);
                }
                out.append(copy.copy());
            }
        }
        return run;
    }
}
