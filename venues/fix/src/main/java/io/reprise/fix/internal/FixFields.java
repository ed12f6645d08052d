package io.reprise.fix.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Iterator;
import quickfix.Field;
import quickfix.FieldMap;
import quickfix.FieldNotFound;
import quickfix.Group;
import quickfix.Message;
import quickfix.UtcTimestampPrecision;
import quickfix.field.MsgType;

/** Reads and writes fields in Reprise's terms: NaN for no number, and times in nanoseconds since the epoch. */
public final class FixFields {
    /** The {@code TradingSessionID} with which Reprise's own server says that it has played all its data. */
    public static final String END_OF_DATA = "REPRISE-END-OF-DATA";

    private static final char SEPARATOR = 1;
    private static final int MAX_TEXT = 500;
    private static final MathContext DIGITS = new MathContext(15);

    private FixFields() {}

    public static Message message(String type) {
        final Message message = new Message();
        message.getHeader().setString(MsgType.FIELD, type);
        return message;
    }

    public static String type(Message message) {
        return text(message.getHeader(), MsgType.FIELD);
    }

    /** Empty if the field is absent. */
    public static String text(FieldMap fields, int tag) {
        return fields.getOptionalString(tag).orElse("");
    }

    /** The value of a field of one character, or a space. */
    public static char code(FieldMap fields, int tag) {
        final String text = text(fields, tag);
        return text.length() == 1 ? text.charAt(0) : ' ';
    }

    /** Writes plain digits, never an exponent; and nothing for NaN. */
    public static void put(FieldMap fields, int tag, double value) {
        if (!Double.isNaN(value)) {
            fields.setString(tag, decimal(value).toPlainString());
        }
    }

    private static BigDecimal decimal(double value) {
        return BigDecimal.valueOf(value).round(DIGITS).stripTrailingZeros();
    }

    public static long time(FieldMap fields, int tag) throws FieldNotFound {
        return nanos(fields.getUtcTimeStamp(tag));
    }

    /** FIX 4.4 goes no finer than milliseconds. */
    public static void putTime(FieldMap fields, int tag, long time) {
        fields.setUtcTimeStamp(tag, dateTime(time), UtcTimestampPrecision.MILLIS);
    }

    private static long nanos(LocalDateTime time) {
        return ChronoUnit.NANOS.between(Instant.EPOCH, time.toInstant(ZoneOffset.UTC));
    }

    public static LocalDateTime dateTime(long time) {
        return LocalDateTime.ofInstant(Instant.ofEpochSecond(0, time), ZoneOffset.UTC);
    }

    /** Reduces text to printable ASCII of a bounded length, so that it cannot end a FIX field or control a terminal. */
    public static String printable(String text) {
        return text.substring(0, Math.min(text.length(), MAX_TEXT))
                .replace(SEPARATOR, '|')
                .replaceAll("[^ -~]", "?");
    }

    /** The message of the root cause, or its class name if it has no message. */
    public static String rootCause(Throwable failure) {
        Throwable root = failure;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        return root.getMessage() == null ? root.getClass().getSimpleName() : root.getMessage();
    }

    /** QuickFIX/J would send any character outside ISO 8859-1 as a question mark. */
    static boolean isLatin1(String text) {
        return text.chars().allMatch(character -> character <= 0xFF);
    }

    /** @throws IllegalArgumentException if a value would be read as more than one field, or as another value */
    public static void requireEncodable(FieldMap... parts) {
        for (FieldMap part : parts) {
            for (Iterator<Field<?>> fields = part.iterator(); fields.hasNext(); ) {
                final Field<?> field = fields.next();
                final String value = String.valueOf(field.getObject());
                if (value.indexOf(SEPARATOR) >= 0) {
                    throw new IllegalArgumentException("tag " + field.getTag() + " holds the field separator");
                }
                if (!isLatin1(value)) {
                    throw new IllegalArgumentException("tag " + field.getTag() + " is not in ISO 8859-1");
                }
            }

            part.groupKeyIterator()
                    .forEachRemaining(
                            tag -> requireEncodable(part.getGroups(tag).toArray(new Group[0])));
        }
    }
}
