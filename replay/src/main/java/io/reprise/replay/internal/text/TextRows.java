package io.reprise.replay.internal.text;

import io.reprise.api.Json;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Text in rows that have a label. Users' text is quoted unless it is a plain word, so it cannot drive a terminal. */
public final class TextRows {
    private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}_.:/$#^=+*,()\\[\\]-]+");
    private static final Set<String> OMITTED =
            Set.of("seq", "time", "type", "stream", "symbol", "handler", "source", "byEngine", "delayNanos");

    /** Fields that are left out when they have these values. */
    private static final Set<String> DEFAULTS = Set.of(
            "parent=0",
            "oco=0",
            "exits=0",
            "postOnly=false",
            "reduceOnly=false",
            "timeInForce=GTC",
            "reason=NONE",
            "tag=\"\"",
            "text=\"\"");

    private static final int MAX_ROWS = 40;
    private static final int MAX_VALUE = 200;

    private final StringBuilder text = new StringBuilder();

    /** A record of the journal on one line, without its sequence number and time. */
    public static String brief(Json record) {
        final StringBuilder line = new StringBuilder(record.has("type") ? value(record.get("type")) : "");
        if (record.has("symbol")) {
            line.append(' ').append(value(record.get("symbol")));
        }
        for (String key : record.keys()) {
            final String field = key + '=' + value(record.get(key));
            if (record.has(key) && !OMITTED.contains(key) && !DEFAULTS.contains(field) && !repeatsTime(record, key)) {
                line.append(' ').append(field);
            }
        }
        if (record.has("source")) {
            line.append("  (").append(caller(record)).append(')');
        } else if (record.has("byEngine")) {
            line.append("  (by the engine)");
        }
        return line.toString().strip();
    }

    /** As {@link #brief}, after its sequence number and time. */
    public static String record(Json record) {
        return "#" + record.get("seq") + ' ' + record.get("time").asText() + ' ' + brief(record);
    }

    static String caller(Json record) {
        return value(record.get("handler")) + ", " + value(record.get("source"));
    }

    public static String value(Json value) {
        final String text = value.isText() ? word(value.asText()) : value.toString();
        return text.length() <= MAX_VALUE ? text : text.substring(0, MAX_VALUE) + "...";
    }

    public static String word(String text) {
        return WORD.matcher(text).matches() ? text : Json.of(text).toString();
    }

    /** With thousands marks, and every decimal that it has, but at least two. */
    public static String money(Json amount) {
        return amount.isNull()
                ? "unknown"
                : String.format(
                        Locale.ROOT, "%,." + Math.max(2, amount.asDecimal().scale()) + "f", amount.asDecimal());
    }

    public static String count(long number, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
    }

    public TextRows line(String line) {
        text.append(text.isEmpty() ? "" : "\n").append(line);
        return this;
    }

    public TextRows row(String label, String value) {
        return line(String.format(Locale.ROOT, "  %-12s%s", label, value));
    }

    /** The label is on the first row alone, and with no values there is no row. */
    public TextRows rows(String label, List<String> values) {
        return rows(label, values, MAX_ROWS);
    }

    private TextRows rows(String label, List<String> values, int most) {
        for (int i = 0; i < Math.min(values.size(), most); i++) {
            row(i == 0 ? label : "", values.get(i));
        }
        return values.size() > most ? row("", "and " + (values.size() - most) + " more; see --json") : this;
    }

    /** A row for each element of an array. */
    public TextRows elements(String label, Json array, Function<Json, String> format) {
        return rows(label, array.elements().stream().map(format).toList());
    }

    /** A row for each member of an object. */
    public TextRows members(String label, Json object) {
        return members(label, object, 0);
    }

    /** The same, and the limit on rows never cuts off the first so many. */
    public TextRows members(String label, Json object, int always) {
        final Function<String, String> format = key -> word(key) + " = " + value(object.get(key));
        return rows(label, object.keys().stream().map(format).toList(), Math.max(always, MAX_ROWS));
    }

    @Override
    public String toString() {
        return text.toString();
    }

    private static boolean repeatsTime(Json record, String key) {
        return (key.equals("end") || key.equals("sourceTime"))
                && record.get(key).equals(record.get("time"));
    }
}
