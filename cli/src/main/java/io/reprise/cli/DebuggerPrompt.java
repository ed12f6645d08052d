package io.reprise.cli;

import io.reprise.api.Json;
import io.reprise.core.BadInputException;
import io.reprise.replay.Debugger;
import io.reprise.replay.Replay;
import io.reprise.replay.ReplayResult;
import io.reprise.replay.spi.DebuggerText;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The prompt of {@code replay --step}, which steps through a replay at the user's commands. */
final class DebuggerPrompt {
    private static final String HELP = """
              next [COUNT]     the next event, with what the strategy made of it; an empty line does the same
              order            on to the next order
              until SEQ|TIME   on, or back, to a record or a time
              print [NAME]     the state; or a part of it, a field or a series, in full
              continue         on to the end, or the first difference
              quit
            A first letter is enough.""";

    private final Replay replay;
    private final PrintWriter out;
    private Debugger debugger;

    DebuggerPrompt(Replay replay, PrintWriter out) {
        this.replay = replay;
        this.out = out;
        debugger = replay.open();
    }

    /** Takes commands until {@code quit}, {@code continue} or the end of the input. */
    ReplayResult run(BufferedReader in) throws IOException {
        try {
            out.println(DebuggerText.state(debugger.state()));
            out.println("Type help for the commands.");
            String line;
            do {
                System.out.flush();
                out.print("(" + debugger.sequence() + ") ");
                line = out.checkError() ? null : in.readLine();
            } while (line != null && execute(line.strip()));
            out.println();
            out.flush();
            return debugger.result();
        } finally {
            debugger.close();
        }
    }

    /** Returns false if the command ends the session. */
    private boolean execute(String line) {
        final String[] words = line.split("\\s+", 2);
        final String argument = words.length > 1 ? words[1] : "";
        try {
            switch (words[0].toLowerCase(Locale.ROOT)) {
                case "", "n", "next" -> next(argument);
                case "o", "order" -> show(debugger.nextOrder());
                case "u", "until" -> until(new SequenceOrTime(argument));
                case "p", "print" ->
                    out.println(argument.isEmpty() ? DebuggerText.state(debugger.state()) : find(argument));
                case "c", "continue" -> {
                    debugger.runToEnd();
                    return false;
                }
                case "q", "quit" -> {
                    return false;
                }
                default -> out.println(HELP);
            }
        } catch (BadInputException e) {
            out.println(e.getMessage());
        }
        return true;
    }

    private void next(String count) {
        if (!count.matches("|[1-9]\\d{0,8}")) {
            throw new BadInputException("next takes a count of events, as in: next 10");
        }
        int left = count.isEmpty() ? 1 : Integer.parseInt(count);
        do {
            show(debugger.next());
        } while (--left > 0 && debugger.hasNext());
    }

    /** A replay cannot run backwards, so going back starts it again. */
    private void until(SequenceOrTime position) {
        final Json now = debugger.state().get("time");
        position.to(
                sequence -> {
                    if (sequence < debugger.sequence()) {
                        restart(replay.until(sequence));
                    }
                    debugger.runTo(sequence);
                },
                time -> {
                    if (!now.isNull() && time.isBefore(Instant.parse(now.asText()))) {
                        restart(replay.until(time));
                    }
                    debugger.runTo(time);
                });
        out.println(DebuggerText.state(debugger.state()));
        show(List.of());
    }

    private void restart(Replay earlier) {
        final Debugger fresh = earlier.open();
        debugger.close();
        debugger = fresh;
    }

    private String find(String name) {
        final Json state = debugger.state();
        return Stream.of(state.get("fields"), state.get("series"), state.get("plots"), state)
                .filter(part -> part.keys().contains(name))
                .findFirst()
                .map(part -> part.get(name).toPrettyString())
                .orElse("there is no field or series " + name + "; the parts of the state are "
                        + String.join(", ", state.keys()));
    }

    private void show(List<Json> records) {
        records.forEach(record -> out.println(DebuggerText.record(record)));
        if (!debugger.hasNext()) {
            out.println(
                    debugger.result().isIdentical()
                            ? "That is the end of the journal."
                            : "The replay has diverged; quit shows both sides.");
        }
    }
}
