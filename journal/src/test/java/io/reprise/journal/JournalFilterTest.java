package io.reprise.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Json;
import io.reprise.codecs.ExecutionEncoder;
import io.reprise.codecs.ModeCode;
import io.reprise.codecs.NewOrderEncoder;
import io.reprise.codecs.RunClosedEncoder;
import io.reprise.codecs.TradeEncoder;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import io.reprise.journal.spi.JournalWriter;
import io.reprise.journal.spi.WriterLock;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import org.agrona.sbe.MessageEncoderFlyweight;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JournalFilterTest {
    private static final long OPENING = Times.parseFrom("2024-01-02T14:30:00Z");

    private final EventWriter writer = new EventWriter();
    private long sequence;

    @TempDir
    Path run;

    @Test
    void shouldFilterByTypeRangeAndSymbol() {
        try (JournalWriter live = open()) {
            append(live, 1, trade(0, 10));
            append(live, 1, trade(1, 20));
            append(live, 2, order(1, 1));
            append(live, 2, fill(1));
            append(live, 3, order(2, 0));
            append(live, 3, fill(2));
        }

        assertThat(numbers(Journal.of(run).type("trade").type("NEWORDER"))).containsExactly(4, 5, 6, 8);
        assertThat(numbers(Journal.of(run).type("decision"))).containsExactly(6, 8);
        assertThat(numbers(Journal.of(run).from(3).to(5))).containsExactly(3, 4, 5);
        assertThat(numbers(Journal.of(run).from(second(2)).to(second(2)))).containsExactly(6, 7);
        assertThat(numbers(Journal.of(run).symbol("B").from(6))).containsExactly(6, 7);
        assertThatThrownBy(() -> Journal.of(run).type("fill")).hasMessageContaining("Execution");
        assertThatThrownBy(() -> numbers(Journal.of(run).symbol("C"))).hasMessageContaining("no symbol C");
        assertThatThrownBy(() -> numbers(Journal.of(run).from(5).to(4))).hasMessageContaining("swap");
    }

    @Test
    void shouldFollowAWriterUntilItIsGone() throws Exception {
        final BlockingQueue<Json> seen = new LinkedBlockingQueue<>();
        final CompletableFuture<Boolean> finished;
        try (JournalWriter live = open()) {
            finished = CompletableFuture.supplyAsync(
                    () -> Journal.of(run).type("Trade").follow(seen::add));
            for (int price = 1; price <= 3; price++) {
                append(live, 0, trade(0, price));
                assertThat(seen.take().get("price").asInt()).isEqualTo(price);
            }
            assertThat(finished).isNotDone();
            append(live, 0, trade(0, 4));
        }

        assertThat(finished.get()).isFalse();
        assertThat(seen).hasSize(1);
    }

    @Test
    void shouldStopFollowingAtTheEndRecord() {
        try (JournalWriter journal = open()) {
            append(journal, 1, writer.begin(new RunClosedEncoder()).digest(""));
        }
        final WriterLock stillHeld = WriterLock.take(run);
        try (stillHeld) {
            assertThat(Journal.of(run).follow(record -> true)).isTrue();
        }
    }

    /** Writes records 1 to 3: the header, and the streams A and B. */
    private JournalWriter open() {
        final JournalWriter journal = JournalWriter.create(run, JournalWriter.EACH_RECORD);
        final Event header = new RunHeader(
                        ModeCode.LIVE, "gone", "Gone", "", Json.parse("{}"), Config.defaults(), 0, 0, "", "")
                .encode(OPENING);
        journal.append(header.sequence(++sequence));
        journal.append(stream(0, "A").sequence(++sequence));
        journal.append(stream(1, "B").sequence(++sequence));
        return journal;
    }

    private void append(JournalWriter journal, int second, MessageEncoderFlyweight message) {
        journal.append(writer.finish(message, OPENING + second * Times.SECOND).sequence(++sequence));
    }

    private TradeEncoder trade(int stream, int price) {
        final TradeEncoder trade = writer.begin(new TradeEncoder()).stream(stream);
        Decimals.put(trade.price(), BigDecimal.valueOf(price));
        return trade;
    }

    private NewOrderEncoder order(long id, int stream) {
        return writer.begin(new NewOrderEncoder()).order(id).stream(stream).tag("");
    }

    private ExecutionEncoder fill(long order) {
        return writer.begin(new ExecutionEncoder()).order(order);
    }

    private static Event stream(int id, String symbol) {
        return new StreamInfo(symbol, true, Set.of(StreamInfo.Content.TRADES), 0, ZoneOffset.UTC, List.of(), "test")
                .encode(id, OPENING);
    }

    private static Instant second(int second) {
        return Times.instant(OPENING).plusSeconds(second);
    }

    private static List<Integer> numbers(Journal journal) {
        final List<Integer> numbers = new ArrayList<>();
        journal.read(record -> numbers.add(record.get("seq").asInt()));
        return numbers;
    }
}
