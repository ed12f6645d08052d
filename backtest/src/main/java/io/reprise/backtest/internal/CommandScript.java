package io.reprise.backtest.internal;

import static java.util.Objects.requireNonNull;

import io.reprise.api.Json;
import io.reprise.api.JsonException;
import io.reprise.codecs.NoticeCode;
import io.reprise.codecs.NoticeDecoder;
import io.reprise.codecs.PhaseCode;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.TextFiles;
import io.reprise.core.spi.engine.ProcessorView;
import io.reprise.core.spi.event.ControlEvents;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.Notices;
import io.reprise.core.spi.time.Times;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PrimitiveIterator;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** The commands, messages, errors and signals of a backtest, each with the time at which it is delivered. */
public final class CommandScript {
    private static final int MAX_FILE_BYTES = 64 << 20;

    /** For sorting, a long holds an address in these bits, and the rank of its time above them. */
    private static final int ADDRESS_BITS = 36;

    final List<Path> emptyFiles;
    private final NoticeStore notices;

    /** The time of each date that was given alone, by its day since the epoch. It is filled by {@link #resolved}. */
    private final Map<Long, Long> timesOfDays;

    /** The addresses in order of time, or null if they were given so. */
    private final long @Nullable [] order;

    private final long tradeFrom;

    /** @param where its {@code FILE:LINE}, or its time */
    public record Line(Event notice, String where) {}

    public CommandScript() {
        this(new ArrayList<>(), new NoticeStore(), Map.of(), null, Times.EARLIEST);
    }

    private CommandScript(
            List<Path> emptyFiles,
            NoticeStore notices,
            Map<Long, Long> timesOfDays,
            long @Nullable [] order,
            long tradeFrom) {
        this.emptyFiles = emptyFiles;
        this.notices = notices;
        this.timesOfDays = timesOfDays;
        this.order = order;
        this.tradeFrom = tradeFrom;
    }

    /** A script that is ready to run, of what another's {@link #lines} gave. */
    public static CommandScript of(List<Line> lines) {
        final CommandScript script = new CommandScript();
        lines.forEach(line -> script.notices.add(line.notice, NoticeStore.NO_DAY, line.where, 0));
        return script.resolved(Times.EARLIEST, date -> Times.NEVER);
    }

    /** Adds a file of one JSON object a line, each with {@code at}. Blank lines are passed over. */
    public void read(Path file) {
        final int before = notices.size();
        final String origin = file.toString();
        TextFiles.readLines(file, MAX_FILE_BYTES, Json.MAX_LENGTH, (text, number) -> {
            try {
                if (!text.isBlank()) {
                    addLine(parse(text), origin, number);
                }
            } catch (JsonException | BadInputException e) {
                throw new BadInputException(origin + ":" + number + ": " + e.getMessage(), e);
            }
        });
        if (notices.size() == before) {
            emptyFiles.add(file);
        }
    }

    public void add(TimeOrDate at, Json notice) {
        add(at, notice, "the command at " + at, 0);
    }

    /**
     * The script for one backtest or sweep.
     *
     * @param tradeFrom all before this is a warm-up, which is a backfill to the strategy and the report
     * @param ofDate gives the time of a date alone
     */
    CommandScript resolved(long tradeFrom, ToLongFunction<LocalDate> ofDate) {
        final Map<Long, Long> times = new HashMap<>();
        notices.addresses()
                .map(notices::day)
                .filter(day -> day != NoticeStore.NO_DAY)
                .forEach(day -> times.computeIfAbsent(day, unused -> ofDate.applyAsLong(LocalDate.ofEpochDay(day))));
        final CommandScript unsorted = new CommandScript(emptyFiles, notices, times, null, tradeFrom);
        return unsorted.isInOrder()
                ? unsorted
                : new CommandScript(emptyFiles, notices, times, unsorted.sort(), tradeFrom);
    }

    /** The script for one run of a sweep. */
    public CommandScript tradingFrom(long time) {
        return new CommandScript(List.of(), notices, timesOfDays, order, time);
    }

    /** {@link Times#EARLIEST} if there is no warm-up. */
    public long tradeFrom() {
        return tradeFrom;
    }

    /** A copy of each notice, in the order given. */
    public Iterable<Line> lines() {
        return () -> notices.addresses().mapToObj(this::line).iterator();
    }

    /** How many lines {@link #inOrder} gives. */
    int size() {
        return notices.size() + (tradeFrom == Times.EARLIEST ? 0 : 1);
    }

    /**
     * Gives a copy of each notice, by time and then in the order given, and then null. A warm-up ends after everything else in
     * its last nanosecond.
     */
    Supplier<@Nullable Line> inOrder() {
        final PrimitiveIterator.OfLong addresses =
                (order == null ? notices.addresses() : Arrays.stream(order)).iterator();
        return new Supplier<@Nullable Line>() {
            private @Nullable Line next;
            private boolean warmingUp = tradeFrom != Times.EARLIEST;

            @Override
            public @Nullable Line get() {
                final Line line = next != null ? next : addresses.hasNext() ? line(addresses.nextLong()) : null;
                if (warmingUp && (line == null || line.notice.time() >= tradeFrom)) {
                    warmingUp = false;
                    next = line;
                    return new Line(ControlEvents.phase(PhaseCode.SIMULATED).time(tradeFrom - 1), "--trade-from");
                }
                next = null;
                return line;
            }
        };
    }

    /** Shows each command to the strategy's {@code validateCommand}, which refuses one by throwing. */
    void validate(ProcessorView processor) {
        if (notices.size() == 0) {
            return;
        }
        processor.validate(check -> notices.addresses().forEach(address -> {
            final NoticeDecoder notice = notices.notice(address).as(new NoticeDecoder());
            try {
                if (notice.kind() == NoticeCode.COMMAND) {
                    check.accept(Json.parse(notice.text()));
                }
            } catch (RuntimeException e) {
                throw new BadInputException(notices.where(address) + ": " + e.getMessage(), e);
            }
        }));
    }

    private Line line(long address) {
        return new Line(notices.notice(address).time(timeOf(address)), notices.where(address));
    }

    private long timeOf(long address) {
        final long day = notices.day(address);
        return day == NoticeStore.NO_DAY ? notices.time(address) : requireNonNull(timesOfDays.get(day));
    }

    private boolean isInOrder() {
        long latest = Long.MIN_VALUE;
        for (PrimitiveIterator.OfLong times =
                        notices.addresses().map(this::timeOf).iterator();
                times.hasNext(); ) {
            final long time = times.nextLong();
            if (time < latest) {
                return false;
            }
            latest = time;
        }
        return true;
    }

    /** Equal times get equal ranks, so their addresses keep them in the order given. */
    private long[] sort() {
        final long[] sorted = new long[notices.size()];
        final PrimitiveIterator.OfLong addresses = notices.addresses().iterator();
        Arrays.setAll(sorted, unused -> addresses.nextLong());
        final long[] times = Arrays.stream(sorted).map(this::timeOf).toArray();
        Arrays.sort(times);
        Arrays.setAll(sorted, i -> (long) Arrays.binarySearch(times, timeOf(sorted[i])) << ADDRESS_BITS | sorted[i]);
        Arrays.sort(sorted);
        Arrays.setAll(sorted, i -> sorted[i] & ((1L << ADDRESS_BITS) - 1));
        return sorted;
    }

    private static Json parse(String line) {
        if (line.stripLeading().startsWith("[")) {
            throw new BadInputException(
                    "this is a JSON array; write one object on each line, with no brackets or commas between");
        }
        try {
            return Json.parse(line.length() > Json.MAX_LENGTH ? line : line.strip());
        } catch (JsonException e) {
            throw new BadInputException(e.getMessage() + "; write one whole object on each line", e);
        }
    }

    private void addLine(Json line, String file, int number) {
        if (!line.isObject()) {
            throw line.mustBe("one object on each line");
        }
        if (!line.get("at").isText()) {
            throw line.get("at").mustBe("the time to deliver it, such as \"2024-01-02\"");
        }
        final Map<String, Json> rest = new LinkedHashMap<>();
        line.keys().stream().filter(key -> !key.equals("at")).forEach(key -> rest.put(key, line.get(key)));
        add(TimeOrDate.parse(line.get("at").asText()), Json.of(rest), file, number);
    }

    private void add(TimeOrDate at, Json notice, String origin, int line) {
        notices.add(
                Notices.encode(notice, at.time()),
                at.date() == null ? NoticeStore.NO_DAY : at.date().toEpochDay(),
                origin,
                line);
    }
}
