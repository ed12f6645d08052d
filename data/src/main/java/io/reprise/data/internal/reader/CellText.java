package io.reprise.data.internal.reader;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.reprise.core.spi.Terminal;
import java.nio.charset.Charset;

/**
 * A cell's characters, trimmed, with one kind of space and of minus, and with ASCII digits. It is reused. Bytes that
 * are not UTF-8 are read as Windows-1252, which can change a name but never a number.
 */
final class CellText implements CharSequence {
    private static final int MAX_SHOWN = 40;
    private static final String HIGH_BYTES = highBytes();
    private static final String[] NULL_MARKS = {
        "", ".", "-", "--", "null", "nan", "na", "n/a", "#n/a", "n.a.", "<na>", "nd", "n/d", "none", "nil", "\\n"
    };

    private char[] chars = new char[64];
    private int length;

    static CellText of(String text) {
        final byte[] bytes = text.getBytes(UTF_8);
        return new CellText().set(bytes, 0, bytes.length);
    }

    static String quote(String text) {
        return of(text).quoted();
    }

    CellText set(byte[] bytes, int start, int end) {
        if (chars.length < end - start) {
            chars = new char[2 * (end - start)];
        }
        length = 0;
        for (int i = start; i < end; i++) {
            final int b = bytes[i];
            if (b > ' ') {
                chars[length++] = (char) b;
            } else if ((b & 0xE0) == 0xC0 && follows(bytes, i + 1, end)) {
                append((b & 0x1F) << 6 | (bytes[++i] & 0x3F));
            } else if ((b & 0xF0) == 0xE0 && follows(bytes, i + 1, end) && follows(bytes, i + 2, end)) {
                append((b & 0x0F) << 12 | (bytes[i + 1] & 0x3F) << 6 | (bytes[i + 2] & 0x3F));
                i += 2;
            } else {
                append(b < 0 ? HIGH_BYTES.charAt(b & 0x7F) : b);
            }
        }
        while (length > 0 && chars[length - 1] == ' ') {
            length--;
        }
        return this;
    }

    @Override
    public int length() {
        return length;
    }

    /** Past the end it gives a zero, which no rule accepts. */
    @Override
    public char charAt(int index) {
        return index < length ? chars[index] : 0;
    }

    boolean isDigit(int index) {
        return charAt(index) >= '0' && charAt(index) <= '9';
    }

    /** Whether it is one of the marks for a missing value. */
    boolean isNull() {
        return isAny(NULL_MARKS);
    }

    /** Whether it is one of some lower-case words, in any case. */
    boolean isAny(String[] words) {
        return indexIn(words, 0, length) >= 0;
    }

    /** Which of some lower-case words a range of it is, in any case; or -1. */
    int indexIn(String[] words, int start, int end) {
        for (int i = 0; i < words.length; i++) {
            if (words[i].length() == end - start && begins(words[i], start, end)) {
                return i;
            }
        }
        return -1;
    }

    /** Whether a range of it, in any case, is the beginning of a lower-case word. */
    boolean begins(String word, int start, int end) {
        int matched = 0;
        while (start + matched < end
                && matched < word.length()
                && Character.toLowerCase(chars[start + matched]) == word.charAt(matched)) {
            matched++;
        }
        return start + matched == end;
    }

    int endOfWord(int start) {
        int end = start;
        while (Character.isLetter(charAt(end))) {
            end++;
        }
        return end;
    }

    /** For a message: short, on one line, in quotes. */
    String quoted() {
        return '"' + Terminal.line(length > MAX_SHOWN ? subSequence(0, MAX_SHOWN) + "..." : toString()) + '"';
    }

    @Override
    public CharSequence subSequence(int start, int end) {
        return new String(chars, start, end - start);
    }

    @Override
    public String toString() {
        return new String(chars, 0, length);
    }

    private void append(int c) {
        if (Character.isWhitespace(c) || Character.isSpaceChar(c) || c == 0x1A) {
            if (length > 0) {
                chars[length++] = ' ';
            }
        } else if (c >= 0xFF01 && c <= 0xFF5E) {
            chars[length++] = (char) (c - 0xFF01 + '!');
        } else if (c == 0x2212 || (c >= 0x2010 && c <= 0x2014)) {
            chars[length++] = '-';
        } else if (Character.getType(c) != Character.FORMAT) {
            chars[length++] = c == 0x2019 ? '\'' : (char) c;
        }
    }

    private static boolean follows(byte[] bytes, int at, int end) {
        return at < end && (bytes[at] & 0xC0) == 0x80;
    }

    private static String highBytes() {
        final byte[] high = new byte[128];
        for (int i = 0; i < high.length; i++) {
            high[i] = (byte) (0x80 + i);
        }
        return new String(high, Charset.forName("windows-1252"));
    }
}
