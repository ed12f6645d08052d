package io.reprise.backtest.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Json;
import io.reprise.core.BadInputException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GridTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0.1..0.3:0.1       | [0.1,0.2,0.3]
            5..21:5            | [5,10,15,20]
            1..3, 10           | [1,2,3,10]
            2..-2:-2           | [2,0,-2]
            7..7               | [7]
            true,ema,"a,b",../x | [true,"ema","a,b","../x"]
            [1,2],{"a":1,"b":2} | [[1,2],{"a":1,"b":2}]
            """)
    void shouldReadValuesAndExactRanges(String text, String values) {
        assertThat(Json.of(Axis.parse("x", text).values())).hasToString(values);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "1,,2",
                "5..1",
                "1..5:0",
                "1..",
                "1...5",
                "1..5:x",
                "0.1..0.5",
                "1,1.0",
                "[1,2",
                "0..1:0.0000001"
            })
    void shouldRefuseAnAxisThatIsNotClear(String text) {
        assertThatThrownBy(() -> Axis.parse("x", text))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("axis x");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a<b          | 12 13 23
            2*a+1 <= b   | 13
            a - b == -1  | 12 23
            a*0.1*3 = k  | 11 12 13
            a!=b         | 12 13 21 23 31 32
            """)
    void shouldKeepWhatMeetsTheConstraintInGridOrder(String rule, String points) {
        final Grid grid = grid("1..3", rule, 0, 0);

        assertThat(grid.points()
                        .mapToObj(point -> grid.arguments(point).toString().replaceAll("\\D", "")))
                .containsExactly(points.split(" ", -1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "a", "a<", "a<b<k", "a/2<b", "c<b", "a<'x'", "a>9"})
    void shouldRefuseAConstraintThatIsWrongOrLeavesNothing(String rule) {
        assertThatThrownBy(() -> grid("1..3", rule, 0, 0))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(
                        rule.equals("a>9")
                                ? "no combination of the grid meets a>9"
                                : "the constraint \"" + rule + "\" ");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1..30", "1..900000"})
    void shouldDrawTheSameDistinctSampleForASeed(String values) {
        final Grid grid = grid(values, "a<b", 100, 1);

        assertThat(grid.points().boxed().toList())
                .hasSize(100)
                .isSorted()
                .doesNotHaveDuplicates()
                .allMatch(point -> grid.index(point, 0) < grid.index(point, 1))
                .isEqualTo(grid(values, "a<b", 100, 1).points().boxed().toList())
                .isNotEqualTo(grid(values, "a<b", 100, 2).points().boxed().toList());
    }

    @Test
    void shouldRefuseAGridOverTheLimit() {
        assertThatThrownBy(() -> grid("1..1001", "a<b", 0, 0))
                .hasMessageContaining("1,002,001 combinations, and the limit is 1,000,000");
    }

    private static Grid grid(String values, String rule, int sample, long seed) {
        return new Grid(
                List.of(Axis.parse("a", values), Axis.parse("b", values)),
                List.of(rule),
                Json.parse("{\"k\": 0.3}"),
                sample,
                seed);
    }
}
