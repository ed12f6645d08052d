package io.reprise.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.codecs.ModeCode;
import io.reprise.codecs.OutcomeCode;
import io.reprise.codecs.ReasonCode;
import io.reprise.codecs.RunOpenedEncoder;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.StreamInfo;
import java.nio.file.Path;
import java.time.ZoneOffset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** When the account is valued, and at which prices. */
class PointsTest {
    @ParameterizedTest
    @CsvSource({"1, 200", "2, 0"})
    void shouldMarkEveryBarOfABacktestWhoseRulesJournaledNoMarks(int rules, double drawdown) {
        final JournalScript script = new JournalScript("{}").instrument("A").instrument("B");
        script.nextDay().trade(1, 10, 100, 0, "").bar(0, 50).bar(1, 100).end();
        script.nextDay().bar(1, 80);
        script.nextDay().bar(0, 50).bar(1, 100).end();
        final Cursor records = script.records();
        final Event opened = records.next();
        new RunOpenedEncoder().wrap(opened.buffer(), Event.HEADER_LENGTH).rulesVersion(rules);

        final Summary summary = script.summary();

        assertThat(summary.metrics().get(Metric.MAX_DRAWDOWN)).hasValue(drawdown);
    }

    @Test
    void shouldMarkAtTheMarketWhenARunEndsOnAFill(@TempDir Path folder) {
        final JournalScript script =
                new JournalScript("{}", ModeCode.LIVE).instrument("X").day(100);

        assertThat(script.trade(10, 101).write(folder, false).netProfit()).isEqualByComparingTo("-10");
        assertThat(script.correct(1, 2, 1, 10, 103).write(folder, false).netProfit())
                .isEqualByComparingTo("-30");
    }

    @Test
    void shouldCountARepeatedRejectionOnce() {
        final JournalScript script = JournalScript.daily(1000).day(100).order(0, 1, "");
        script.closeOrder(1, OutcomeCode.REJECTED, ReasonCode.VENUE, "no");
        script.closeOrder(1, OutcomeCode.REJECTED, ReasonCode.VENUE, "no");

        assertThat(script.summary().warnings()).extracting(RunWarning::count).containsExactly(1L);
    }

    @ParameterizedTest
    @CsvSource({"09:59:59, 1", "10:00:00, 0", "16:00:00, 0", "16:00:01, 1"})
    void shouldTakeTheOpenAndTheCloseToBeInTheSessionOfTicks(String time, int warnings) {
        final JournalScript script = new JournalScript("{\"instruments\": {\"X\": {\"session\": \"10:00-16:00\"}}}")
                .stream("X", StreamInfo.Content.TRADES, true, ZoneOffset.UTC);

        assertThat(script.at("2024-01-02T" + time + "Z").trade(1, 100).summary().warnings())
                .hasSize(warnings);
    }
}
