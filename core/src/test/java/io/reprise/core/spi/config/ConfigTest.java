package io.reprise.core.spi.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Json;
import io.reprise.core.BadInputException;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {"acount": {}} | unknown key "acount"
            {"instruments": {"ES": {"tik": 1}}} | unknown key "instruments.ES.tik"
            {"account": {"cash": "lots"}} | account.cash must be
            {"account": {"cash": -1}} | account.cash must be
            {"account": {"cash": 1e13}} | lower precision.money
            {"account": 5} | account must be an object
            {"instruments": {"ES": {"tick": 0.000000001}}} | instruments.ES.tick
            {"instruments": {"ES": {"zone": "Mars/Olympus"}}} | instruments.ES.zone must be a time zone
            {"instruments": {"ES": {"session": "8h-15h"}}} | instruments.ES.session must be
            {"instruments": {"X": {"splits": [{"exDate": "2024-01-02", "ratio": "0:1"}]}}} | instruments.X.splits[0].ratio
            {"simulator": {"latency": 5}} | simulator.latency must be a duration
            {"simulator": {"volumeShare": 10}} | simulator.volumeShare must be a fraction
            {"simulator": {"limitFill": "maybe"}} | touch or through
            {"risk": {"maxOrdersPerSecond": 1.5}} | risk.maxOrdersPerSecond must be a whole number
            {"report": {"riskFreeRate": 3}} | report.riskFreeRate must be a fraction
            {"account": {,}} | config.json:1
            [] | must be an object
            """)
    void shouldRefuseByKeyOrLine(String text, String naming) throws IOException {
        Path file = Files.writeString(folder.resolve("config.json"), text);

        assertThatThrownBy(() -> Config.read(file))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(naming)
                .hasMessageContaining("config.json");
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8, true",
        "UTF-16LE, true",
        "UTF-16BE, true",
        "UTF-16LE, false",
        "UTF-16BE, false",
        "UTF-32LE, true",
        "UTF-32BE, false"
    })
    void shouldReadAnyUnicodeEncoding(String charset, boolean mark) throws IOException {
        Path file = Files.writeString(
                folder.resolve("c.json"),
                (mark ? "\uFEFF" : "") + "{\r\n\"instruments\": {\"Nestlé\": {\"lot\": 5}}}\r\n",
                Charset.forName(charset));

        assertThat(Config.read(file).contract("Nestlé").lot()).isEqualByComparingTo("5");
    }

    @Test
    void shouldRefuseALegacyCodePageByLine() throws IOException {
        Path file = Files.writeString(
                folder.resolve("c.json"), "{\n\"instruments\": {\"Nestlé\": {}}}", Charset.forName("windows-1252"));

        assertThatThrownBy(() -> Config.read(file))
                .hasMessageContaining("c.json:2")
                .hasMessageContaining("save the file as UTF-8");
    }

    @Test
    void shouldWriteItsDefaultsAndReadThemBack() {
        Config config = Config.parse(
                Json.parse(
                        "{\"instruments\": {\"ES\": {\"session\": \"8:30-15:00\", \"splits\": [{\"exDate\": \"2024-01-02\", \"ratio\": 1.5}]}}, \"simulator\": {\"latency\": \"5ms\"}}"));

        assertThat(config.toJson().get("account").get("cash").asLong()).isEqualTo(1_000_000);
        assertThat(config.simulator().latency()).isEqualTo(5_000_000);
        assertThat(config.contract("ES").splits())
                .containsExactly(new ContractSpec.Split(LocalDate.of(2024, 1, 2), 15, 10));
        assertThat(Config.parse(Json.parse(config.toJson().toString())))
                .usingRecursiveComparison()
                .ignoringFields("given")
                .withComparatorForType(BigDecimal::compareTo, BigDecimal.class)
                .isEqualTo(config);
    }
}
