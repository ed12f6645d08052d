package io.reprise.core.spi.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.core.BadInputException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimesTest {
    @ParameterizedTest
    @ValueSource(strings = {"America/New_York", "Australia/Lord_Howe", "Asia/Kathmandu", "Pacific/Apia", "UTC"})
    void shouldAgreeWithJavaTimeAcrossClockChanges(String name) {
        ZoneId zone = ZoneId.of(name);
        ZoneClock clock = ZoneClock.of(zone);
        for (LocalDateTime local = LocalDateTime.of(2011, 1, 1, 0, 0);
                local.getYear() < 2013;
                local = local.plusMinutes(30)) {
            Instant instant = local.toInstant(ZoneOffset.UTC);
            long nanos = Times.nanos(instant);

            assertThat(clock.toInstant(nanos))
                    .isEqualTo(Times.nanos(local.atZone(zone).toInstant()));
            assertThat(clock.toLocal(nanos))
                    .isEqualTo(
                            Times.nanos(LocalDateTime.ofInstant(instant, zone).toInstant(ZoneOffset.UTC)));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "2024-01-02, 2024-01-02T23:59:59Z",
        "2024-01-02 10:00, 2024-01-02T10:00:00Z",
        "2024-01-02T10:00:00.5-05:00, 2024-01-02T15:00:00.500Z",
        "1950-06-01, 1950-06-01T23:59:59Z"
    })
    void shouldReadTimesAsPeopleWriteThem(String text, String expected) {
        assertThat(Times.format(Times.parse(text))).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"01/02/2024", "2024-02-30", "yesterday", "3000-01-01", ""})
    void shouldRefuseWhatIsNoTime(String text) {
        assertThatThrownBy(() -> Times.parse(text)).isInstanceOf(BadInputException.class);
    }

    @Test
    void shouldGiveAnOvernightSessionTheDateOfItsClose() {
        TradingDays days = new TradingDays(ZoneId.of("America/Chicago"), TradingSession.parse("17:00-16:00"));
        long date = days.dateOf(Times.parse("2024-01-02T18:00:00-06:00"));

        assertThat(LocalDate.ofEpochDay(date)).hasToString("2024-01-03");
        assertThat(Times.format(days.open(date))).isEqualTo("2024-01-02T23:00:00Z");
        assertThat(Times.format(days.close(date))).isEqualTo("2024-01-03T22:00:00Z");
    }
}
