package io.reprise.backtest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Json;
import io.reprise.api.Strategy;
import io.reprise.api.Variable;
import io.reprise.core.BadInputException;
import io.reprise.replay.Replay;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ValidateCommandTest extends BacktestFixture {
    /** Lets all that {@code validateCommand} can change size its order. */
    public static final class Counting extends Strategy {
        private final Map<String, List<Integer>> lists = new HashMap<>(Map.of("a", new ArrayList<>()));
        private final AtomicLong total = new AtomicLong();
        private final StringBuilder text = new StringBuilder();
        private final int[] counts = {0};
        private int checked;

        @Override
        protected void validateCommand(Json command) {
            checked++;
            counts[0]++;
            total.incrementAndGet();
            text.append('x');
            lists.computeIfAbsent("a", key -> new ArrayList<>()).add(1);
            lists.put("b" + checked, List.of());
            plot("checked", random().nextInt());
        }

        @Override
        protected void onCommand(Json command) {
            instrument(0)
                    .buy(checked
                            + counts[0]
                            + total.intValue()
                            + text.length()
                            + lists.size()
                            + lists.getOrDefault("a", List.of()).size());
            instrument(0).buy(1 + random().nextInt(1000));
        }
    }

    @Test
    void shouldTakeBackWhatItChanges() {
        BacktestResult result = backtest(new Counting(), flat("X", 3))
                .command(endOf(1), json("{'do': 'a'}"))
                .command(endOf(9), json("{'do': 'never delivered'}"))
                .run();

        assertThat(rows(result, "fills.csv", "quantity")).first().isEqualTo("1");
        assertThat(Replay.of(result.folder()).run().isIdentical()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"buy", "timer", "exit", "variable"})
    void shouldRefuseARunInWhichItActs(String action) {
        Strategy acting = new Probe() {
            private final List<Variable> variables = new ArrayList<>();

            @Override
            protected void onPrepare() {
                variables.add(variable(0));
            }

            @Override
            protected void validateCommand(Json command) {
                switch (action) {
                    case "buy" -> instrument(0).buy(1);
                    case "timer" -> after("t", Duration.ZERO);
                    case "exit" -> exit();
                    default -> variables.get(0).set(1);
                }
            }
        };

        assertThatThrownBy(backtest(acting, flat("X", 3)).command(endOf(1), json("{'do': 'a'}"))::run)
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("validateCommand may not");
    }
}
