package io.reprise.core.spi.event;

import io.reprise.api.Json;
import io.reprise.api.JsonException;
import io.reprise.codecs.NoticeCode;
import io.reprise.codecs.NoticeEncoder;

/** Commands, messages, errors and signals, as an operator or a script writes them. */
public final class Notices {
    private Notices() {}

    /**
     * The input for one JSON object. One whose only key is {@code message}, {@code error} or {@code signal} is that kind
     * of notice, and carries the key's value. Any other is a command.
     *
     * @throws JsonException if it is not an object, or a signal is not text
     */
    public static Event encode(Json json, long time) {
        if (!json.isObject()) {
            throw json.mustBe("an object");
        }
        final String only = json.keys().size() == 1 ? json.keys().get(0) : "";
        return switch (only) {
            case "message" -> encode(NoticeCode.MESSAGE, json.get(only).toString(), time);
            case "error" -> encode(NoticeCode.ERROR, json.get(only).toString(), time);
            case "signal" -> encode(NoticeCode.SIGNAL, json.get(only).asText(), time);
            default -> encode(NoticeCode.COMMAND, json.toString(), time);
        };
    }

    /** A command's {@code do}, or nothing. */
    public static String verbOf(Json command) {
        return command.isObject() && command.get("do").isText()
                ? command.get("do").asText()
                : "";
    }

    private static Event encode(NoticeCode kind, String text, long time) {
        if (kind != NoticeCode.SIGNAL) {
            // Numbers are written in plain digits, so the text may have grown past what the processor will read.
            Json.parse(text);
        }
        return EventWriter.encode(new NoticeEncoder(), out -> out.kind(kind).text(text), text)
                .time(time);
    }
}
