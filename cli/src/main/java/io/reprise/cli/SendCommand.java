package io.reprise.cli;

import io.reprise.api.Json;
import io.reprise.api.JsonException;
import io.reprise.core.BadInputException;
import io.reprise.live.Operator;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "send",
        description =
                "Delivers a command to a live run, and returns once it is in the journal. The engine itself acts on"
                        + " halt, resume and stop. An object whose only key is message, error or signal is one of those.",
        footer = "%nExample:%n  reprise send runs/today '{\"do\": \"halt\"}'")
@SuppressWarnings("NullAway.Init")
final class SendCommand implements Runnable {
    @Parameters(index = "0", paramLabel = "RUN", description = "The run's folder.")
    private Path run;

    @Parameters(index = "1", paramLabel = "JSON", description = "One JSON object.")
    private String text;

    @Override
    public void run() {
        final Json notice;
        try {
            notice = Json.parse(text);
        } catch (JsonException e) {
            throw new BadInputException(
                    "the command is not JSON: " + e.getMessage() + "; write it as '{\"do\": \"halt\"}'", e);
        }
        Operator.of(run).send(notice);
    }
}
