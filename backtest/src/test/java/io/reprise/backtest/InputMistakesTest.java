package io.reprise.backtest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Strategy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A configuration or a commands file that is odd or wrong is read as it was meant, or else the mistake is named. */
class InputMistakesTest extends BacktestFixture {
    @Test
    void shouldTakeAnInstrumentThatIsNullAsLeftOut() {
        BacktestResult result = manual("1 {'do': 'buy', 'quantity': 10}", daily("X", 100, 102, 105))
                .config(json("{'instruments': {'X': null, '*': {'feePerUnit': 1}}, 'risk': null}"))
                .run();

        assertThat(result.summary().netProfit()).isEqualByComparingTo("20");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'account': {'cash': '50000'}}              | account.cash must be a number, not "50000", which is text in quotes
            {'account': {'allowShort': 'false'}}        | account.allowShort must be true or false, not "false", which is text in quotes
            {'instruments': {'X': {'splits': [null]}}}  | instruments.X.splits[0] must be an object, not null
            """)
    void shouldNameAMistakeInTheConfiguration(String config, String message) {
        assertThatThrownBy(() -> manual("").config(json(config))).hasMessage(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            [~{'at': '2024-01-01', 'do': 'halt'}~]                       | :1: this is a JSON array; write one object on each line
            {~'at': '2024-01-01', 'do': 'halt'}                          | write one whole object on each line
            ~{'at': '2024-01-01', 'do': 'buy', 'quantity': '10'}         | :2: quantity must be a number, not "10", which is text in quotes
            {'at': '2024-01-01', 'do': 'buy', 'quantity': 1, 'limit': null} | limit must be a number, not null
            """)
    void shouldNameAMistakeInTheCommands(String text, String message) throws IOException {
        Path file = Files.writeString(
                base.resolve("c.jsonl"), text.replace('\'', '"').replace('~', '\n'));

        assertThatThrownBy(() -> manual("", flat("X", 2)).commands(file).run()).hasMessageContaining(message);
    }

    @Test
    void shouldDeliverALongScriptByTimeAndThenInTheOrderGiven() throws IOException {
        int count = 30_000;
        Path file = Files.write(
                base.resolve("c.jsonl"),
                IntStream.range(0, count)
                        .mapToObj(i -> "{\"at\": \"2024-01-0" + (3 - i % 3) + "\", \"signal\": \"" + i + "é".repeat(40)
                                + "\"}")
                        .toList());
        Strategy listening = new Probe() {
            @Override
            protected void onSignal(String signal) {
                say(signal.replace("é".repeat(40), ""));
            }
        };

        backtest(listening, flat("X", 3)).commands(file).run();

        assertThat(seen)
                .isEqualTo(IntStream.of(2, 1, 0)
                        .flatMap(first -> IntStream.iterate(first, i -> i < count, i -> i + 3))
                        .mapToObj(String::valueOf)
                        .toList());
    }

    @Test
    void shouldReadADoubledQuoteInASymbolAsOne() throws IOException {
        Path file = Files.writeString(base.resolve("all.csv"), """
                time,symbol,open,high,low,close
                2024-01-02,"a ""b"" c",1,1,1,1
                2024-01-02,Z,1,1,1,1
                2024-01-03,"a ""b"" c",1,1,1,1
                2024-01-03,Z,1,1,1,1
                """);

        assertThat(manual("").data(file).run().summary().positions()).containsOnlyKeys("Z", "a \"b\" c");
    }
}
