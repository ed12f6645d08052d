package io.reprise.fix.internal.message;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The body of a message that is to be sent. */
public final class Outgoing {
    private static final MathContext DIGITS = new MathContext(15);
    private static final DateTimeFormatter MILLISECONDS =
            DateTimeFormatter.ofPattern("uuuuMMdd-HH:mm:ss.SSS").withZone(ZoneOffset.UTC);

    private final String type;
    private final Map<Integer, String> fields = new LinkedHashMap<>();
    private final Map<Integer, Group> groups = new LinkedHashMap<>();

    /** A repeating group whose entries have one field each. */
    public record Group(int tag, List<String> values) {}

    public Outgoing(String type) {
        this.type = type;
    }

    public String type() {
        return type;
    }

    public Map<Integer, String> fields() {
        return fields;
    }

    /** By the tag that counts their entries. */
    public Map<Integer, Group> groups() {
        return groups;
    }

    /** Empty if the field is absent. */
    public String text(int tag) {
        return fields.getOrDefault(tag, "");
    }

    /** An empty value leaves the field out. */
    public Outgoing set(int tag, String value) {
        if (value.isEmpty()) {
            fields.remove(tag);
        } else {
            fields.put(tag, value);
        }
        return this;
    }

    /** Writes up to 15 digits, never an exponent; and nothing for NaN. */
    public Outgoing setNumber(int tag, double value) {
        return Double.isNaN(value)
                ? this
                : setNumber(tag, BigDecimal.valueOf(value).round(DIGITS));
    }

    public Outgoing setNumber(int tag, BigDecimal value) {
        return set(tag, value.stripTrailingZeros().toPlainString());
    }

    /** @param time in nanoseconds since the epoch. FIX 4.2 and 4.4 go no finer than milliseconds */
    public Outgoing setTime(int tag, long time) {
        return set(tag, MILLISECONDS.format(Instant.ofEpochSecond(0, time)));
    }

    public Outgoing setNow(int tag) {
        return set(tag, MILLISECONDS.format(Instant.now()));
    }

    public Outgoing setGroup(int countTag, int tag, List<String> values) {
        groups.put(countTag, new Group(tag, values));
        return this;
    }

    /** Leaves out every field and group but these. */
    public void retain(Set<Integer> tags) {
        fields.keySet().retainAll(tags);
        groups.keySet().retainAll(tags);
    }
}
