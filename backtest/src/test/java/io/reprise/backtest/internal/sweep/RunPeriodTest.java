package io.reprise.backtest.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.backtest.internal.BacktestInputs;
import io.reprise.core.spi.time.Times;
import io.reprise.data.MarketData;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class RunPeriodTest {
    private final RunPeriod period = new RunPeriod(
            Times.parse("2024-01-02T00:00:00Z"),
            Times.parse("2024-01-02T15:00:00Z"),
            Times.parse("2024-01-05T23:59:59.999999999Z"));

    @Test
    void shouldWriteDatesAloneForUtc() {
        assertThat(String.join(" ", period.options()))
                .isEqualTo("--from 2024-01-02 --trade-from 2024-01-02T15:00:00Z --to 2024-01-05");
    }

    @Test
    void shouldWriteADateAloneOnlyIfItIsOneInTheZoneOfTheBars() {
        BacktestInputs inputs = new BacktestInputs();
        inputs.add(MarketData.bars("X", Duration.ofHours(1))
                .add("2024-01-02T01:00:00", 1, 1, 1, 1, 1)
                .build());
        inputs.settings().set("instruments.X.zone", "Asia/Tokyo");

        assertThat(String.join(" ", period.options(inputs::dates)))
                .isEqualTo("--from 2024-01-02T00:00:00Z --trade-from 2024-01-03 --to 2024-01-05T23:59:59.999999999Z");
    }
}
