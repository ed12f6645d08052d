package io.reprise.core.internal.series;

import static io.reprise.core.internal.series.SeriesFixture.HOUR;
import static io.reprise.core.internal.series.SeriesFixture.MINUTE;
import static io.reprise.core.internal.series.SeriesFixture.at;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Bars;
import io.reprise.api.Series;
import io.reprise.core.spi.engine.EngineClock;
import io.reprise.core.spi.event.StreamInfo.Content;
import io.reprise.core.spi.time.Times;
import io.reprise.core.spi.time.TradingSession;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.Period;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResamplingTest {
    private static final String NEW_YORK = "America/New_York";
    private static final Duration HOURLY = Duration.ofHours(1);
    private static final Period DAILY = Period.ofDays(1);

    private final SeriesFixture fixture = new SeriesFixture();
    private final SeriesGraph graph = fixture.graph;

    @Test
    void shouldShowALongerBarOnlyOnceItHasEnded() {
        final SeriesFixture.TestFeed x = fixture.bars("X", 15 * MINUTE);
        final Bars hourly = x.resample(HOURLY);
        graph.compile();
        final List<Double> seen = new ArrayList<>();
        long end = at("2024-01-02T09:00");
        for (long close : new long[] {97, 103, 95, 100, 120, 120, 120, 120}) {
            end += 15 * MINUTE;
            x.bar(end, close);
            graph.evaluateInterval(end);
            seen.add(SeriesFixture.latest(hourly.close()));
        }
        assertThat(seen).containsExactly(Double.NaN, Double.NaN, Double.NaN, 100.0, 100.0, 100.0, 100.0, 120.0);
        assertThat(List.of(
                        hourly.open().get(1),
                        hourly.high().get(1),
                        hourly.low().get(1),
                        hourly.volume().get(1)))
                .containsExactly(97.0, 104.0, 94.0, 4.0);
    }

    @Test
    void shouldCountFromTheOpenAndCutAtTheClose() {
        final SeriesFixture.TestFeed x = fixture.feed("X", Content.BARS, 30 * MINUTE, NEW_YORK, "09:30-16:00");
        assertThat(run(x, x.resample(Duration.ofHours(4)), "2024-03-08T05:00", "2024-03-09T05:00", 30 * MINUTE))
                .containsExactly("03-08T18:30 8", "03-08T21:00 5");
    }

    @Test
    void shouldKeepTheBarThatRunsPastTheClose() {
        final SeriesFixture.TestFeed x = fixture.feed("X", Content.BARS, HOUR, NEW_YORK, "09:30-16:00");
        final Bars direct = x.resample(DAILY);
        final Bars nested = x.resample(Duration.ofHours(2)).resample(DAILY);
        final Series last = x.close().resample(DAILY);
        graph.compile();
        for (int i = 1; i <= 8; i++) {
            final long end = at("2024-01-08T14:30") + i * HOUR;
            graph.evaluate(end - MINUTE);
            x.bar(end, i);
        }
        graph.evaluate(at("2024-01-09T00:00"));
        assertThat(List.of(
                        direct.close().now(),
                        nested.close().now(),
                        nested.volume().now(),
                        last.now()))
                .containsOnly(7.0);
    }

    @ParameterizedTest
    @CsvSource({
        "2024-03-09T05:00, 2024-03-11T04:00, 03-10T05:00 24, 03-11T04:00 23",
        "2024-11-02T04:00, 2024-11-04T05:00, 11-03T04:00 24, 11-04T05:00 25"
    })
    void shouldMakeOneBarOfADayWhoseClocksChange(String from, String to, String first, String second) {
        final SeriesFixture.TestFeed x = fixture.feed("X", Content.BARS, HOUR, NEW_YORK, "");
        assertThat(run(x, x.resample(DAILY), from, to, HOUR)).containsExactly(first, second);
    }

    @Test
    void shouldKeepFourHourBarsOnTheWallClock() {
        final SeriesFixture.TestFeed x = fixture.feed("X", Content.BARS, HOUR, NEW_YORK, "");
        assertThat(run(x, x.resample(Duration.ofHours(4)), "2024-03-10T05:00", "2024-03-10T16:00", HOUR))
                .containsExactly("03-10T08:00 3", "03-10T12:00 4", "03-10T16:00 4");
    }

    @Test
    void shouldGiveARepeatedHourItsOwnBar() {
        final SeriesFixture.TestFeed x = fixture.feed("X", Content.BARS, 30 * MINUTE, NEW_YORK, "");
        assertThat(run(x, x.resample(HOURLY), "2024-11-03T05:00", "2024-11-03T08:00", 30 * MINUTE))
                .containsExactly("11-03T06:00 2", "11-03T07:00 2", "11-03T08:00 2");
    }

    @Test
    void shouldFollowAnOvernightSessionAcrossAClockChange() {
        final SeriesFixture.TestFeed x = fixture.feed("ES", Content.BARS, HOUR, "America/Chicago", "17:00-16:00");
        assertThat(run(x, x.resample(DAILY), "2024-03-08T23:00", "2024-03-11T22:00", HOUR))
                .containsExactly("03-09T22:00 23", "03-10T21:00 22", "03-11T21:00 23");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTC", "Asia/Tokyo", "Pacific/Auckland", "America/Chicago"})
    void shouldEndAWeekOfDailyBarsWithItsSunday(String zone) {
        final SeriesFixture.TestFeed x = fixture.feed("X", Content.BARS, Times.DAY, zone, "");
        assertThat(run(x, x.resample(Period.ofWeeks(1)), "2024-01-02", "2024-01-16", Times.DAY))
                .containsExactly("01-07T23:59 5", "01-14T23:59 7");
    }

    @ParameterizedTest
    @CsvSource({"1, 01-31T23:59 31;02-29T23:59 29;03-31T23:59 31", "3, 03-31T23:59 91"})
    void shouldFollowTheCalendarsMonths(int months, String expected) {
        final SeriesFixture.TestFeed x = fixture.bars("X", Times.DAY);
        assertThat(run(x, x.resample(Period.ofMonths(months)), "2023-12-31", "2024-04-15", Times.DAY))
                .containsExactly(expected.split(";", -1));
    }

    @Test
    void shouldPutAWeekInTheMonthWhereItEnds() {
        final SeriesFixture.TestFeed x = fixture.bars("X", Times.DAY);
        final Bars monthly = x.resample(Period.ofWeeks(1)).resample(Period.ofMonths(1));
        assertThat(run(x, monthly, "2024-09-29", "2024-12-02", Times.DAY))
                .containsExactly("11-01T00:00 28", "12-01T00:00 28");
    }

    @Test
    void shouldShowAWeekWithNoSundayByMonday() {
        final SeriesFixture.TestFeed x = fixture.feed("X", Content.BARS, Times.DAY, NEW_YORK, "09:30-16:00");
        final Series weekly = x.resample(Period.ofWeeks(1)).close();
        graph.compile();
        final List<Double> seen = new ArrayList<>();
        for (String day : List.of("04", "05", "08")) {
            final long end = at("2024-01-" + day + "T21:00");
            x.bar(at("2024-01-" + day + "T14:30"), end, Long.parseLong(day));
            graph.evaluateInterval(end);
            seen.add(SeriesFixture.latest(weekly));
        }
        assertThat(seen).containsExactly(Double.NaN, Double.NaN, 5.0);
    }

    @Test
    void shouldBuildBarsFromTradesAndLeaveGapsEmpty() {
        final SeriesFixture.TestFeed x = fixture.feed("X", Content.TRADES, 0, "UTC", "");
        final BarsHandle minutes = (BarsHandle) x.resample(Duration.ofMinutes(1));
        final EngineClock clock = new EngineClock();
        minutes.intervalSource().drive(clock);
        graph.compile();
        x.stream.onTrade(0, 10, 1);
        x.stream.onTrade(MINUTE - 1, 12, 2);
        x.stream.onTrade(MINUTE, 20, 4);
        graph.evaluate(2 * MINUTE - 1);
        assertThat(List.of(
                        minutes.open().now(),
                        minutes.close().now(),
                        minutes.volume().now()))
                .containsExactly(10.0, 12.0, 3.0);
        assertThat(clock.intervalDue()).isEqualTo(MINUTE);
        clock.intervalDue(Times.NEVER);
        assertThat(clock.intervalDue()).as("while the bar is open").isEqualTo(2 * MINUTE);
        graph.evaluate(10 * MINUTE);
        assertThat(minutes.close().now()).isEqualTo(20);
        assertThat(built(minutes)).isEqualTo(2);
        assertThat(clock.intervalDue()).isEqualTo(2 * MINUTE);
        clock.intervalDue(Times.NEVER);
        assertThat(clock.intervalDue()).isEqualTo(Times.NEVER);
    }

    @Test
    void shouldWaitForABarBehindAnotherStreamsTickOfTheSameInstant() {
        final SeriesFixture.TestFeed x = fixture.bars("X", 30 * MINUTE);
        final Series close = x.resample(HOURLY).close();
        graph.compile();
        x.bar(30 * MINUTE, 1);
        graph.evaluate(HOUR);
        x.bar(HOUR, 2);
        graph.evaluate(HOUR);
        assertThat(close.now()).isEqualTo(2);
        x.bar(90 * MINUTE, 3);
        graph.evaluateInterval(2 * HOUR);
        assertThat(close.now()).isEqualTo(3);
    }

    @Test
    void shouldCountALateTradeInTheNextBar() {
        final SeriesFixture.TestFeed x = fixture.feed("X", Content.TRADES, 0, "UTC", "");
        final Series volume = x.resample(Duration.ofMinutes(1)).volume();
        graph.compile();
        x.stream.onTrade(5, 10, 1);
        graph.evaluate(MINUTE);
        x.stream.onTrade(6, 10, 2);
        graph.evaluate(2 * MINUTE);
        assertThat(List.of(volume.get(1), volume.now())).containsExactly(1.0, 2.0);
    }

    @Test
    void shouldAnnounceANestedBarWhoseDataIsStillInAShorterOne() {
        final SeriesFixture.TestFeed x = fixture.feed("X", Content.TRADES, 0, "UTC", "");
        final BarsHandle longer = (BarsHandle) x.resample(Duration.ofMinutes(1)).resample(Duration.ofMinutes(5));
        final EngineClock clock = new EngineClock();
        longer.intervalSource().drive(clock);
        graph.compile();
        x.stream.onTrade(3 * MINUTE + 1, 10, 1);
        assertThat(built(longer)).isZero();
        assertThat(clock.intervalDue()).as("while the bar is open").isEqualTo(5 * MINUTE);
        graph.evaluate(5 * MINUTE);
        assertThat(built(longer)).isEqualTo(1);
        assertThat(clock.intervalDue()).isEqualTo(5 * MINUTE);
        clock.intervalDue(Times.NEVER);
        assertThat(clock.intervalDue()).isEqualTo(Times.NEVER);
    }

    @Test
    void shouldResampleAMixedSeriesByItsFirstStreamsCalendar() {
        final SeriesFixture.TestFeed x = fixture.feed("X", Content.BARS, HOUR, NEW_YORK, "09:00-16:00");
        final SeriesFixture.TestFeed y = fixture.bars("Y", HOUR);
        final Series sum = x.close().plus(y.close());
        final Series sinceClose = sum.minus(sum.resample(DAILY));
        graph.compile();
        final List<Double> seen = new ArrayList<>();
        for (long hour = 20; hour <= 23; hour++) {
            x.bar(hour * HOUR, hour);
            y.bar(hour * HOUR, hour);
            graph.evaluate(hour * HOUR);
            graph.evaluateInterval(hour * HOUR);
            seen.add(SeriesFixture.latest(sinceClose));
        }
        assertThat(seen).containsExactly(Double.NaN, 0.0, 2.0, 4.0);
    }

    @Test
    void shouldEndAMixedWeekOfDailyBarsWithItsSunday() {
        final SeriesFixture.TestFeed x = fixture.bars("X", Times.DAY);
        final Series weekly = x.close().plus(graph.variable(100)).resample(Period.ofWeeks(1));
        graph.compile();
        x.bar(at("2024-01-07"), 7);
        graph.evaluateInterval(at("2024-01-07"));
        assertThat(weekly.now()).isEqualTo(107);
    }

    /** The model groups trades by {@code java.time}'s dates, and shows a day from its close. */
    @ParameterizedTest
    @CsvSource({
        "America/New_York, 09:30-16:00",
        "America/Chicago, 17:00-16:00",
        "America/Sao_Paulo, 00:00-24:00",
        "Australia/Lord_Howe, 17:00-17:00",
        "Asia/Kolkata, 09:15-15:30",
        "America/Havana, 22:00-05:00"
    })
    void shouldAgreeWithAModelOnSparseTradesHoweverItIsNested(String zone, String hours) {
        final SeriesFixture.TestFeed x = fixture.feed("X", Content.TRADES, 0, zone, hours);
        final List<Series> volumes = List.of(
                x.resample(DAILY).volume(),
                x.resample(Duration.ofMinutes(7))
                        .resample(Duration.ofHours(3))
                        .resample(DAILY)
                        .volume());
        graph.compile();
        final SplittableRandom random = new SplittableRandom(zone.length());
        final TreeMap<Long, Double> byClose = new TreeMap<>();
        for (long time = at("2017-01-01"); time < at("2018-01-01"); time += random.nextInt(1, 20) * 15L * MINUTE) {
            if (random.nextBoolean()) {
                x.stream.onTrade(time, 1, 1);
                closeOf(time, ZoneId.of(zone), requireNonNull(TradingSession.parse(hours)))
                        .ifPresent(close -> byClose.merge(close, 1.0, Double::sum));
            }
            graph.evaluate(time);
            final Map.Entry<Long, Double> shown = byClose.floorEntry(time);
            assertThat(volumes.stream().map(SeriesFixture::latest).toList())
                    .containsOnly(shown == null ? Double.NaN : shown.getValue());
        }
    }

    private static OptionalLong closeOf(long time, ZoneId zone, TradingSession session) {
        final Instant instant = Times.instant(time);
        final LocalDate today = LocalDate.ofInstant(instant, zone);
        for (LocalDate date : List.of(today, today.plusDays(1))) {
            final LocalDate opens = session.open().isBefore(session.close()) ? date : date.minusDays(1);
            final Instant close = date.atTime(session.close()).atZone(zone).toInstant();
            if (!instant.isBefore(opens.atTime(session.open()).atZone(zone).toInstant()) && instant.isBefore(close)) {
                return OptionalLong.of(Times.nanos(close));
            }
        }
        return OptionalLong.empty();
    }

    /** Feeds unbroken bars, and lists each longer one as its end in UTC and how many it holds. */
    private List<String> run(SeriesFixture.TestFeed feed, Bars longer, String from, String to, long step) {
        final EngineClock clock = new EngineClock();
        ((BarsHandle) longer).intervalSource().drive(clock);
        graph.compile();
        final List<String> bars = new ArrayList<>();
        for (long end = at(from) + step; end <= at(to); end += step) {
            feed.bar(end, 100);
            graph.evaluateInterval(end);
            if (built(longer) > bars.size()) {
                assertThat(clock.intervalDue()).isBetween(end - step + 1, end);
                bars.add(Times.format(clock.intervalDue()).substring(5, 16) + " "
                        + (long) longer.volume().now());
                clock.intervalDue(Times.NEVER);
            }
        }
        return bars;
    }

    private static long built(Bars bars) {
        return SeriesOperators.nodeOf(bars.close()).count();
    }
}
