package io.reprise.backtest.internal;

import io.reprise.codecs.BarDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.ContractSpec;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import io.reprise.core.spi.time.TradingDays;
import io.reprise.core.spi.time.ZoneClock;
import io.reprise.data.spi.Sources;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The times that a date alone stands for in a run: it is a date in the zone of the first instrument's bars. */
public final class RunDates {
    public static final RunDates UTC = new RunDates(ZoneClock.of(ZoneOffset.UTC), null, new TreeMap<>());

    private static final long HOUR = Times.DAY / 24;

    private final ZoneClock clock;

    /** Of daily bars that were moved to a session in a configured zone other than UTC; otherwise null. */
    private final @Nullable TradingDays sessions;

    /** By how much daylight saving moves the end of the dates up to each key, where the zone does not say it. */
    private final NavigableMap<Long, Long> shifts;

    private RunDates(ZoneClock clock, @Nullable TradingDays sessions, NavigableMap<Long, Long> shifts) {
        this.clock = clock;
        this.sessions = sessions;
        this.shifts = shifts;
    }

    /**
     * A run that was given no instrument goes by the tables that it could connect, since its period must be known before
     * its strategy starts. Without those it goes by its first stream, and without that by UTC.
     */
    static RunDates of(List<Source> sources, DatabaseCatalog catalog, Config config, Consumer<String> notes) {
        final Source supplied = Sources.merge(sources);
        final Optional<StreamInfo> first =
                supplied.streams().stream().filter(StreamInfo::tradable).findFirst();
        if (first.isPresent()) {
            return of(supplied, first.get(), config);
        }
        final List<Source> tables = catalog.instruments();
        if (tables.isEmpty()) {
            return supplied.streams().isEmpty()
                    ? UTC
                    : of(supplied, supplied.streams().get(0), config);
        }
        final long zones = tables.stream()
                .map(table -> table.streams().get(0))
                .map(stream ->
                        config.contract(stream.symbol()).recordDays(stream).clock())
                .distinct()
                .count();
        if (zones > 1) {
            notes.accept("the tables are in several zones, so a date alone is taken in UTC; give the first instrument"
                    + " with --data to have its zone");
            return UTC;
        }
        return of(tables.get(0), tables.get(0).streams().get(0), config);
    }

    /** A date's first nanosecond. */
    public long first(LocalDate date) {
        return endOf(date.toEpochDay() - 1);
    }

    /** A date's last nanosecond. */
    public long last(LocalDate date) {
        return endOf(date.toEpochDay()) - 1;
    }

    /** So much later by the local clock: whole days keep the time of day, whatever daylight saving does meanwhile. */
    public long plus(long time, long length) {
        final long day = dayOf(time);
        final long local = clock.toLocal(time - shiftAfter(day - 1));
        return clock.toInstant(local + length) + shiftAfter(day - 1 + length / Times.DAY);
    }

    /** When a date's command is delivered: at 23:59:59, or at the close if that would not lie between two daily bars. */
    long commandTime(LocalDate date) {
        final long day = date.toEpochDay();
        final long time = midnightAfter(day) - Times.SECOND;
        return sessions != null && (time < sessions.close(day) || time > sessions.open(day + 1))
                ? sessions.close(day)
                : time;
    }

    /** The first nanosecond after a date, which takes in a daily bar that closes at midnight. */
    private long endOf(long day) {
        return sessions == null ? midnightAfter(day) : Math.max(midnightAfter(day), sessions.close(day) + 1);
    }

    private long midnightAfter(long day) {
        return clock.toInstant((day + 1) * Times.DAY) + shiftAfter(day);
    }

    private long shiftAfter(long day) {
        final Map.Entry<Long, Long> shift = shifts.ceilingEntry(day);
        return shift == null ? 0 : shift.getValue();
    }

    private long dayOf(long time) {
        final long day = clock.dateOf(time);
        return time >= midnightAfter(day) ? day + 1 : day;
    }

    /** The dates of one of a source's streams. */
    public static RunDates of(Source source, StreamInfo stream, Config config) {
        final ContractSpec contract = config.contract(stream.symbol());
        final TradingDays days = contract.recordDays(stream);
        final boolean daily = stream.isDaily() && stream.has(StreamInfo.Content.BARS);
        final boolean zoned =
                contract.zone() != null && !contract.zone().normalized().equals(ZoneOffset.UTC);
        final NavigableMap<Long, Long> shifts = new TreeMap<>();
        if (daily && !days.hasSession() && stream.zone() instanceof ZoneOffset) {
            Sources.parts(source).forEach(part -> readShifts(part, stream.symbol(), days.clock(), shifts));
        }
        return new RunDates(days.clock(), daily && days.hasSession() && zoned ? days : null, shifts);
    }

    /** Daily bars that are written with offsets have that of standard time as their zone, so only they show the summers. */
    private static void readShifts(Source part, String symbol, ZoneClock clock, NavigableMap<Long, Long> shifts) {
        final int id = part.streams().stream().map(StreamInfo::symbol).toList().indexOf(symbol);
        if (id < 0 || !part.streams().get(id).has(StreamInfo.Content.BARS)) {
            return;
        }
        try (Cursor records = part.open(Times.EARLIEST)) {
            for (Event bar = records.next(); bar != null; bar = records.next()) {
                if (bar.type() == BarDecoder.TEMPLATE_ID && bar.stream() == id) {
                    final long day = clock.dateOf(bar.time() - Times.DAY / 2);
                    final long shift = bar.time() + Times.SECOND - clock.toInstant((day + 1) * Times.DAY);
                    extend(shifts, day, Math.abs(shift) == HOUR ? shift : 0);
                }
            }
        } catch (BadInputException ignored) {
            // The run reports the fault, if it gets that far.
        }
    }

    private static void extend(NavigableMap<Long, Long> shifts, long day, long shift) {
        if (!shifts.isEmpty() && shifts.lastEntry().getValue() == shift) {
            shifts.pollLastEntry();
        }
        shifts.put(day, shift);
    }
}
