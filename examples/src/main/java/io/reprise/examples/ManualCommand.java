package io.reprise.examples;

import io.reprise.api.Instrument;
import io.reprise.api.Json;
import io.reprise.api.JsonException;
import io.reprise.api.TimeInForce;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;

/** The form of {@link Manual}'s commands. */
final class ManualCommand {
    private static final List<String> ORDER_KEYS = List.of(
            "symbol",
            "quantity",
            "limit",
            "stop",
            "trail",
            "stopLoss",
            "takeProfit",
            "tif",
            "until",
            "onClose",
            "postOnly",
            "reduceOnly",
            "oco",
            "tag");

    private ManualCommand() {}

    /** @throws JsonException naming the key at fault */
    static void check(Json command, List<Instrument> instruments) {
        final String verb = command.get("do").asText();
        final List<String> keys = switch (verb) {
            case "buy", "sell" -> ORDER_KEYS;
            case "replace" -> List.of("symbol", "tag", "quantity", "limit", "stop");
            case "cancel", "flatten" -> List.of("symbol", "tag");
            case "halt", "resume", "stop" -> List.of("tag");
            default -> throw command.get("do").mustBe("buy, sell, replace, cancel, flatten, halt, resume or stop");
        };
        for (String key : command.keys()) {
            if (!key.equals("do") && !keys.contains(key)) {
                throw command.get(key)
                        .mustBe("left out (the keys of " + verb + " are " + String.join(", ", keys) + ")");
            }
            // A null is refused too: a limit that an export has lost must not become a market order.
            checkValue(key, command.get(key), instruments);
        }
        if (keys.contains("trail") && !command.has("quantity")) {
            throw command.get("quantity").mustBe("a number");
        }
        if (verb.equals("replace") && !command.has("tag")) {
            throw command.get("tag").mustBe("the tag of the order to replace");
        }
        final boolean dated =
                command.has("tif") ? timeInForce(command.get("tif")) == TimeInForce.GTD : command.has("until");
        if (dated != command.has("until")) {
            throw command.get("until")
                    .mustBe(dated ? "the time at which a gtd order expires" : "left out unless tif is gtd");
        }
    }

    static boolean flag(Json command, String key) {
        return command.has(key) && command.get(key).asBoolean();
    }

    static TimeInForce timeInForce(Json value) {
        return Arrays.stream(TimeInForce.values())
                .filter(known -> known.name().equalsIgnoreCase(value.asText()))
                .findFirst()
                .orElseThrow(() -> value.mustBe("gtc, day, gtd, ioc or fok"));
    }

    /** A date alone means the end of that day in a zone. */
    static long time(Json value, ZoneId zone) {
        final String text = value.asText();
        try {
            final Instant time = text.contains("T")
                    ? Instant.parse(text)
                    : LocalDate.parse(text).atTime(23, 59, 59).atZone(zone).toInstant();
            return Duration.between(Instant.EPOCH, time).toNanos();
        } catch (DateTimeException | ArithmeticException e) {
            throw value.mustBe("a time such as 2024-01-02 or 2024-01-02T14:30:00Z");
        }
    }

    private static void checkValue(String key, Json value, List<Instrument> instruments) {
        switch (key) {
            case "do", "tag", "oco" -> value.asText();
            case "onClose", "postOnly", "reduceOnly" -> value.asBoolean();
            case "tif" -> timeInForce(value);
            case "until" -> time(value, ZoneOffset.UTC);
            case "symbol" -> {
                if (instruments.stream()
                        .noneMatch(instrument -> instrument.symbol().equals(value.asText()))) {
                    throw value.mustBe("one of " + instruments);
                }
            }
            default -> value.asDecimal();
        }
    }
}
