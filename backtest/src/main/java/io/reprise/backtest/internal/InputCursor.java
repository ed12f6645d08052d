package io.reprise.backtest.internal;

import static java.util.Objects.requireNonNull;

import io.reprise.api.EndType;
import io.reprise.core.spi.event.ControlEvents;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.time.Times;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A backtest's inputs in order: its data, its commands after the data of each instant, and last a stop. */
final class InputCursor implements Cursor {
    private final Cursor data;
    private final Supplier<CommandScript.@Nullable Line> script;
    private final long to;
    private final boolean outlivesData;
    private final Consumer<String> notes;
    private @Nullable Event waiting;
    private long lastTime = Times.EARLIEST;
    private CommandScript.@Nullable Line line;
    private int linesLeft;
    private long lineTime;
    private @Nullable EndType end;
    private boolean stopped;

    /**
     * @param first the record that was last taken from {@code data}, if there was one
     * @param outlivesData whether the run goes on after its data, so that the rest of the script is delivered
     */
    InputCursor(
            Cursor data,
            @Nullable Event first,
            CommandScript script,
            long to,
            boolean outlivesData,
            Consumer<String> notes) {
        this.data = data;
        this.script = script.inOrder();
        this.to = to;
        this.outlivesData = outlivesData;
        this.notes = notes;
        script.emptyFiles.forEach(file -> notes.accept(file + " holds no commands"));
        waiting = first;
        end = first == null ? EndType.END_OF_DATA : null;
        linesLeft = script.size();
        readLine();
    }

    @Override
    public @Nullable Event next() {
        if (end != null) {
            return afterData(end);
        }
        final Event record = waiting != null ? waiting : data.next();
        final long time = record == null ? Times.NEVER : record.time();
        if (record == null || time > to) {
            end = record == null ? EndType.END_OF_DATA : EndType.END_TIME;
            return afterData(end);
        }
        if (lineTime < time) {
            waiting = record;
            return takeLine();
        }
        waiting = null;
        lastTime = time;
        return record;
    }

    @Override
    public double progress() {
        return data.progress();
    }

    @Override
    public void close() {
        data.close();
    }

    private @Nullable Event afterData(EndType why) {
        if (line != null && lineTime <= (outlivesData || why == EndType.END_TIME ? to : lastTime)) {
            return takeLine();
        }
        if (stopped) {
            return null;
        }
        stopped = true;
        if (line != null) {
            notes.accept(linesLeft
                    + " of the commands come after the run's end and were not delivered, the first at "
                    + line.where());
        }
        return ControlEvents.stop(why);
    }

    private Event takeLine() {
        final Event notice = requireNonNull(line).notice();
        linesLeft--;
        readLine();
        return notice;
    }

    private void readLine() {
        line = script.get();
        lineTime = line == null ? Times.NEVER : line.notice().time();
    }
}
