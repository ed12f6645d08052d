package io.reprise.data.internal.reader;

import io.reprise.core.BadInputException;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Splits a text into lines and cells, in place. A line ends with LF, CR or both. A cell in double quotes may hold
 * separators and line ends. If the separator is a space, a run of spaces counts as one.
 */
final class LineReader implements AutoCloseable {
    static final int MAX_LINE_BYTES = 64 << 10;

    private static final int INCOMPLETE = -1;
    private static final long ONES = 0x0101_0101_0101_0101L;
    private static final long LOW_BITS = 0x7F * ONES;

    private final InputFile input;
    private final Utf8Input text;
    private final byte separator;
    private final UnsafeBuffer words = new UnsafeBuffer(0, 0);

    /** Has a line feed at {@code limit}, and room for a word's read from there, so that scans need no other bound. */
    private byte[] bytes = {};

    private int position;
    private int limit;
    private boolean exhausted;
    private int[] starts = new int[16];
    private int[] ends = new int[16];
    private int count;
    private long line;
    private int quotedLineEnds;

    LineReader(InputFile input, char separator) {
        this.input = input;
        this.separator = (byte) separator;
        text = new Utf8Input(input);
        resize(MAX_LINE_BYTES / 2);
    }

    boolean next() {
        line += 1 + quotedLineEnds;
        while (position < limit || !exhausted) {
            quotedLineEnds = 0;
            final int end = separator == ' ' ? splitQuoted() : split();
            if ((end == INCOMPLETE ? limit - 1 : end) - position > MAX_LINE_BYTES) {
                throw refuse("the line is longer than the limit of " + MAX_LINE_BYTES + " bytes"
                        + (quotedLineEnds > 0 ? "; a quote on it may never be closed" : ""));
            }
            // One more byte must be in the buffer, to tell CR from CR LF.
            if (end != INCOMPLETE && (end + 1 < limit || exhausted)) {
                position = Math.min(limit, end + (bytes[end] == '\r' && bytes[end + 1] == '\n' ? 2 : 1));
                return true;
            }
            if (exhausted) {
                throw refuse("a quote is opened and never closed");
            }
            refill();
        }
        return false;
    }

    /** Where the current line begins, from 1. */
    long line() {
        return line;
    }

    int count() {
        return count;
    }

    byte[] bytes() {
        return bytes;
    }

    /** Eight bytes, from any place in the line, with the first lowest. */
    long word(int at) {
        return words.getLong(at, ByteOrder.LITTLE_ENDIAN);
    }

    int start(int cell) {
        return starts[cell];
    }

    int end(int cell) {
        return ends[cell];
    }

    /** Decodes a cell; one past the line's last is empty. */
    CellText cell(int cell, CellText into) {
        return cell < count ? into.set(bytes, starts[cell], ends[cell]) : into.set(bytes, 0, 0);
    }

    /** A cell's text. Within quotes, a doubled quote stands for one. */
    String text(int cell) {
        final String content = cell(cell, new CellText()).toString();
        final boolean quoted = cell < count && starts[cell] > 0 && bytes[starts[cell] - 1] == '"';
        return quoted ? content.replace("\"\"", "\"") : content;
    }

    List<String> texts() {
        final List<String> texts = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            texts.add(text(i));
        }
        return texts;
    }

    BadInputException refuse(String problem) {
        return input.refuse(line, problem);
    }

    double progress() {
        return text.progress();
    }

    @Override
    public void close() {
        text.close();
    }

    /** Scans eight bytes at a time for separators and for any byte up to a quote in value, as line ends are. */
    private int split() {
        final long separators = separator * ONES;
        int start = position;
        count = 0;
        for (int at = start; ; at += Long.BYTES) {
            final long word = word(at);
            final long other = word ^ separators;
            final long notSeparator = ((other & LOW_BITS) + LOW_BITS) | other;
            final long overQuote = ((word & LOW_BITS) + (0x7F - '"') * ONES) | word;
            for (long marks = ~(notSeparator & overQuote) & ~LOW_BITS; marks != 0; marks &= marks - 1) {
                final int i = at + (Long.numberOfTrailingZeros(marks) >>> 3);
                final byte b = bytes[i];
                if (b == separator) {
                    add(start, i);
                    start = i + 1;
                } else if (b == '\n' || b == '\r') {
                    add(start, i);
                    return i;
                } else if (b == '"') {
                    return splitQuoted();
                }
            }
        }
    }

    private int splitQuoted() {
        count = 0;
        for (int i = position; ; i++) {
            while (bytes[i] == ' ') {
                i++;
            }
            final int start = i;
            final int closing = bytes[i] == '"' ? closingQuote(i + 1) : start;
            if (closing == INCOMPLETE) {
                return INCOMPLETE;
            }
            boolean quoted = closing > start;
            for (i = closing; bytes[i] != separator && !isLineEnd(i); i++) {
                quoted &= i == closing || bytes[i] == ' ';
            }
            if (quoted) {
                add(start + 1, closing);
            } else if (i > start || separator != ' ' || count == 0) {
                add(start, i);
            }
            if (isLineEnd(i)) {
                return i;
            }
        }
    }

    private int closingQuote(int from) {
        for (int i = from; i < limit; i++) {
            if (bytes[i] == '"' && bytes[++i] != '"') {
                return i - 1;
            }
            if (bytes[i] == '\n' || (bytes[i] == '\r' && bytes[i + 1] != '\n')) {
                quotedLineEnds++;
            }
        }
        return INCOMPLETE;
    }

    private boolean isLineEnd(int at) {
        return bytes[at] == '\n' || bytes[at] == '\r';
    }

    private void add(int start, int end) {
        if (count == starts.length) {
            starts = Arrays.copyOf(starts, count * 2);
            ends = Arrays.copyOf(ends, count * 2);
        }
        starts[count] = start;
        ends[count++] = end;
    }

    private void refill() {
        System.arraycopy(bytes, position, bytes, 0, limit - position);
        limit -= position;
        position = 0;
        if (limit > capacity() / 2) {
            resize(capacity() * 2);
        }
        limit += text.read(bytes, limit, capacity() - limit);
        exhausted = limit < capacity();
        bytes[limit] = '\n';
    }

    private int capacity() {
        return bytes.length - 2 * Long.BYTES;
    }

    private void resize(int capacity) {
        bytes = Arrays.copyOf(bytes, capacity + 2 * Long.BYTES);
        bytes[limit] = '\n';
        words.wrap(bytes);
    }
}
