package io.reprise.report.spi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.reprise.core.spi.Csv;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.math.Exact;
import io.reprise.core.spi.math.Scale;
import io.reprise.core.spi.time.Times;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agrona.AsciiEncoding;

/** Writes CSV rows as bytes, with no garbage for numbers and times. A failure is an {@link UncheckedIOException}. */
public final class CsvWriter {
    /** More than any number or time takes. */
    private static final int CELL_ROOM = 64;

    private static final int DATE_LENGTH = "yyyy-mm-ddT".length();

    /** The digits of 00 to 99. */
    private static final byte[] PAIRS = IntStream.range(100, 200)
            .mapToObj(n -> Integer.toString(n).substring(1))
            .collect(Collectors.joining())
            .getBytes(UTF_8);

    private final byte[] buffer = new byte[1 << 16];
    private final byte[] dateText = new byte[DATE_LENGTH];
    private final OutputStream out;
    private long date = Long.MIN_VALUE;
    private int length;

    public CsvWriter(OutputStream out, String heading) {
        this.out = out;
        cell(heading.getBytes(UTF_8)).end();
    }

    /** Text as {@link #cell} takes it, for text that is written often. */
    public static byte[] encode(String text) {
        return Csv.text(text).getBytes(UTF_8);
    }

    /** Each constant's name in lower case. */
    public static <E extends Enum<E>> Map<E, byte[]> encode(Class<E> type) {
        final Map<E, byte[]> names = new EnumMap<>(type);
        for (E constant : type.getEnumConstants()) {
            names.put(constant, encode(constant.name().toLowerCase(Locale.ROOT)));
        }
        return names;
    }

    public <E> CsvWriter name(Map<E, byte[]> names, E constant) {
        return cell(requireNonNull(names.get(constant)));
    }

    public CsvWriter text(String text) {
        return text.isEmpty() ? empty() : cell(encode(text));
    }

    public CsvWriter empty() {
        makeRoom();
        return put(',');
    }

    public CsvWriter cell(byte[] encoded) {
        if (encoded.length > buffer.length - length) {
            flush();
            write(encoded, encoded.length);
        } else {
            System.arraycopy(encoded, 0, buffer, length, encoded.length);
            length += encoded.length;
        }
        return empty();
    }

    public CsvWriter whole(long value) {
        return decimal(value, 0);
    }

    public CsvWriter decimal(long scaled, Scale scale) {
        return decimal(scaled, scale.decimals());
    }

    /** Plain digits with no trailing zeros, or nothing for {@link Decimals#NONE}. */
    public CsvWriter decimal(long scaled, int decimals) {
        if (scaled == Decimals.NONE) {
            return empty();
        }
        makeRoom();
        if (scaled < 0) {
            put('-');
        }
        final long size = Math.abs(scaled);
        final long whole = size / Exact.pow10(decimals);
        final long fraction = size - whole * Exact.pow10(decimals);
        digits(whole, AsciiEncoding.digitCount(whole));
        if (fraction != 0) {
            put('.').digits(fraction, decimals);
            while (buffer[length - 1] == '0') {
                length--;
            }
        }
        return put(',');
    }

    /** As {@link Times#format} writes it. */
    public CsvWriter time(long nanos) {
        makeRoom();
        putDate(Math.floorDiv(nanos, Times.DAY));
        final long ofDay = Math.floorMod(nanos, Times.DAY);
        final int seconds = (int) (ofDay / Times.SECOND);
        final int fraction = (int) (ofDay % Times.SECOND);
        digits(seconds / 3600, 2).put(':').digits(seconds / 60 % 60, 2).put(':').digits(seconds % 60, 2);
        if (fraction != 0) {
            put('.').digits(fraction, 9);
            length -= fraction % 1_000_000 == 0 ? 6 : fraction % 1_000 == 0 ? 3 : 0;
        }
        return put('Z').put(',');
    }

    /** Ends the row, in place of its last comma. */
    public void end() {
        buffer[length - 1] = '\n';
    }

    public void flush() {
        write(buffer, length);
        length = 0;
    }

    private void putDate(long day) {
        if (day == date) {
            System.arraycopy(dateText, 0, buffer, length, DATE_LENGTH);
            length += DATE_LENGTH;
        } else {
            final LocalDate local = LocalDate.ofEpochDay(day);
            digits(local.getYear(), 4).put('-').digits(local.getMonthValue(), 2).put('-');
            digits(local.getDayOfMonth(), 2).put('T');
            System.arraycopy(buffer, length - DATE_LENGTH, dateText, 0, DATE_LENGTH);
            date = day;
        }
    }

    private CsvWriter digits(long value, int count) {
        final int first = length;
        long rest = value;
        int at = first + count;
        for (; at - first >= 2; at -= 2) {
            final long higher = rest / 100;
            final int pair = 2 * (int) (rest - higher * 100);
            buffer[at - 2] = PAIRS[pair];
            buffer[at - 1] = PAIRS[pair + 1];
            rest = higher;
        }
        if (at > first) {
            buffer[first] = (byte) ('0' + rest);
        }
        length += count;
        return this;
    }

    private CsvWriter put(char c) {
        buffer[length++] = (byte) c;
        return this;
    }

    private void makeRoom() {
        if (buffer.length - length < CELL_ROOM) {
            flush();
        }
    }

    private void write(byte[] bytes, int count) {
        try {
            out.write(bytes, 0, count);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
