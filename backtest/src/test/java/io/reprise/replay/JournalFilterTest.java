package io.reprise.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Json;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import io.reprise.journal.Journal;
import io.reprise.journal.spi.WriterLock;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JournalFilterTest {
    @TempDir
    Path run;

    @Test
    void shouldFilterByTypeRangeAndSymbol() {
        try (LiveJournal live = live()) {
            live.at(1).trade(0, 1, 10).trade(1, 1, 20);
            live.at(2).fill(live.order(1, 5), 5, 20, 0);
            live.at(3).fill(live.order(0, 5), 5, 10, 0);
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
        try (LiveJournal live = live()) {
            finished = CompletableFuture.supplyAsync(
                    () -> Journal.of(run).type("Trade").follow(seen::add));
            for (int price = 1; price <= 3; price++) {
                live.trade(0, 0, price);
                assertThat(seen.take().get("price").asInt()).isEqualTo(price);
            }
            assertThat(finished).isNotDone();
            live.trade(0, 0, 4);
        }

        assertThat(finished.get()).isFalse();
        assertThat(seen).hasSize(1);
    }

    @Test
    void shouldStopFollowingAtTheEndRecord() {
        Runs.backtest(StrategyCode.find("sma-cross"), run)
                .data(Runs.days("X", 1, 2))
                .run();
        final WriterLock stillHeld = WriterLock.take(run);
        try (stillHeld) {
            assertThat(Journal.of(run).follow(record -> true)).isTrue();
        }
    }

    private LiveJournal live() {
        return new LiveJournal(run, "{}", StreamInfo.Content.TRADES, "A", "B");
    }

    private static Instant second(int second) {
        return Times.instant(LiveJournal.OPENING).plusSeconds(second);
    }

    private static List<Integer> numbers(Journal journal) {
        final List<Integer> numbers = new ArrayList<>();
        journal.read(record -> numbers.add(record.get("seq").asInt()));
        return numbers;
    }
}
