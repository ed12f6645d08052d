package io.reprise.backtest;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Side;
import io.reprise.codecs.CostModelsUsedDecoder;
import io.reprise.core.spi.event.Event;
import io.reprise.journal.spi.JournalReader;
import io.reprise.replay.Replay;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class CostModelNoteTest extends BacktestFixture {
    private static final class FlatFee implements FeeModel {
        @Override
        public double fee(String symbol, Side side, double quantity, double price, boolean maker) {
            return 1;
        }
    }

    @Test
    void shouldNameEachModelsClassOnce() {
        assertThat(noted(buying().fees(new FlatFee()))).containsExactly("FlatFee|");
        assertThat(noted(buying().slippage((symbol, side, quantity, price) -> 0)))
                .containsExactly("|a lambda in CostModelNoteTest");
        assertThat(noted(buying().fees(new FeeModel() {
                    @Override
                    public double fee(String symbol, Side side, double quantity, double price, boolean maker) {
                        return 0;
                    }
                })))
                .containsExactly("an anonymous class in CostModelNoteTest|");
    }

    @Test
    void shouldNoteNothingIfCostsAreConfigured() {
        assertThat(noted(buying())).isEmpty();
    }

    private Backtest buying() {
        return manual("1 {'do': 'buy', 'quantity': 1}", flat("X", 3));
    }

    private static List<String> noted(Backtest backtest) {
        BacktestResult result = backtest.run();
        assertThat(Replay.of(result.folder()).run().isIdentical()).isTrue();
        List<String> found = new ArrayList<>();
        try (JournalReader journal = JournalReader.open(result.folder())) {
            for (Event event = journal.first(); event != null; event = journal.next()) {
                if (event.type() == CostModelsUsedDecoder.TEMPLATE_ID) {
                    CostModelsUsedDecoder note = event.as(new CostModelsUsedDecoder());
                    found.add(note.feeModel() + "|" + note.slippageModel());
                }
            }
        }
        return found;
    }
}
