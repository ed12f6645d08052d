package io.reprise.backtest.internal;

import io.reprise.api.Json;
import io.reprise.api.JsonException;
import io.reprise.codecs.NoticeCode;
import io.reprise.codecs.NoticeDecoder;
import io.reprise.codecs.PhaseCode;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.TextFiles;
import io.reprise.core.spi.event.ControlEvents;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.Notices;
import io.reprise.core.spi.time.Times;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;

/** The commands, messages, errors and signals of a backtest, each with the time at which it is delivered. */
public final class CommandScript {
    private static final int MAX_FILE_BYTES = 64 << 20;

    private final List<Line> lines = new ArrayList<>();
    final List<Path> emptyFiles = new ArrayList<>();

    /** By index, the lines that were given a date alone. Their times are not set until {@link #resolved}. */
    private final Map<Integer, LocalDate> dates = new HashMap<>();

    private long tradeFrom = Times.EARLIEST;

    /** @param where its {@code FILE:LINE}, or its time */
    public record Line(Event notice, String where) {}

    /** Adds a file of one JSON object a line, each with {@code at}. Blank lines are passed over. */
    public void read(Path file) {
        final int before = lines.size();
        final Iterator<String> texts =
                TextFiles.read(file, MAX_FILE_BYTES).lines().iterator();
        for (int number = 1; texts.hasNext(); number++) {
            final String text = texts.next().replaceFirst("^\uFEFF", "").strip();
            final String where = file + ":" + number;
            try {
                if (!text.isEmpty()) {
                    addLine(Json.parse(text), where);
                }
            } catch (JsonException | BadInputException e) {
                throw new BadInputException(where + ": " + e.getMessage(), e);
            }
        }
        if (lines.size() == before) {
            emptyFiles.add(file);
        }
    }

    public void add(TimeOrDate at, Json notice) {
        add(at, notice, "the command at " + at);
    }

    /**
     * A copy for one run.
     *
     * @param tradeFrom all before this is a warm-up, which is a backfill to the strategy and the report
     * @param ofDate gives the time of a date alone
     */
    CommandScript resolved(long tradeFrom, ToLongFunction<LocalDate> ofDate) {
        final CommandScript script = of(lines, tradeFrom);
        script.emptyFiles.addAll(emptyFiles);
        dates.forEach((index, date) -> {
            final Line line = lines.get(index);
            script.lines.set(index, new Line(line.notice.copy().time(ofDate.applyAsLong(date)), line.where));
        });
        return script;
    }

    /** {@link Times#EARLIEST} if there is no warm-up. */
    public long tradeFrom() {
        return tradeFrom;
    }

    /** The notices as they were given, which {@link #of} takes. */
    public List<Line> lines() {
        return List.copyOf(lines);
    }

    public static CommandScript of(List<Line> lines, long tradeFrom) {
        final CommandScript script = new CommandScript();
        script.lines.addAll(lines);
        script.tradeFrom = tradeFrom;
        return script;
    }

    /** By time, and then in the order given. A warm-up ends after everything else in its last nanosecond. */
    List<Line> inOrder() {
        final List<Line> all = new ArrayList<>(lines);
        if (tradeFrom != Times.EARLIEST) {
            all.add(new Line(ControlEvents.phase(PhaseCode.SIMULATED).time(tradeFrom - 1), "--trade-from"));
        }
        return all.stream()
                .sorted(Comparator.comparingLong(line -> line.notice.time()))
                .toList();
    }

    /** Shows each command to a check, which refuses one by throwing. */
    void validate(Consumer<Json> check) {
        for (Line line : lines) {
            final NoticeDecoder notice = line.notice.as(new NoticeDecoder());
            try {
                if (notice.kind() == NoticeCode.COMMAND) {
                    check.accept(Json.parse(notice.text()));
                }
            } catch (RuntimeException e) {
                throw new BadInputException(line.where + ": " + e.getMessage(), e);
            }
        }
    }

    private void addLine(Json line, String where) {
        if (!line.isObject()) {
            throw line.mustBe("one object on each line");
        }
        if (!line.get("at").isText()) {
            throw line.get("at").mustBe("the time to deliver it, such as \"2024-01-02\"");
        }
        final Map<String, Json> rest = new LinkedHashMap<>();
        line.keys().stream().filter(key -> !key.equals("at")).forEach(key -> rest.put(key, line.get(key)));
        add(TimeOrDate.parse(line.get("at").asText()), Json.of(rest), where);
    }

    private void add(TimeOrDate at, Json notice, String where) {
        lines.add(new Line(Notices.encode(notice, at.time()).copy(), where));
        if (at.date() != null) {
            dates.put(lines.size() - 1, at.date());
        }
    }
}
