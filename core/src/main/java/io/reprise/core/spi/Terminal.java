package io.reprise.core.spi;

import java.io.IOException;
import java.io.PrintStream;
import java.io.Writer;
import java.util.HexFormat;
import java.util.function.Consumer;

/**
 * Keeps text from outside, such as a tag, a file's name or a venue's message, from controlling a terminal. Each control
 * character, and each invisible one such as a bidirectional override, is shown as its escape in JSON. So JSON that passes
 * through here keeps its meaning. All that Reprise prints goes this way.
 */
public final class Terminal {
    private Terminal() {}

    /** Prints a warning on standard error. */
    public static void warn(String text) {
        log("warning: " + text);
    }

    /** Prints one line on standard error. */
    public static void log(String text) {
        System.err.println(line(text));
    }

    /** Prints each text that it is given as one line. */
    public static Consumer<String> linesTo(PrintStream out) {
        return text -> out.println(line(text));
    }

    /** The text as one line. Its line breaks and tabs are escaped too. */
    public static String line(String text) {
        return escape(text, false);
    }

    /** The text with its line breaks and tabs. */
    public static String lines(String text) {
        return escape(text, true);
    }

    /** Passes on what it is given as {@link #lines} does. */
    public static Writer escaping(Writer out) {
        return new Writer() {
            @Override
            public void write(char[] chars, int offset, int length) throws IOException {
                out.write(lines(new String(chars, offset, length)));
            }

            @Override
            public void flush() throws IOException {
                out.flush();
            }

            @Override
            public void close() throws IOException {
                out.close();
            }
        };
    }

    static boolean isControl(int character) {
        if (character < 0x7F) {
            return character < ' ';
        }
        final int type = Character.getType(character);
        return type == Character.CONTROL
                || type == Character.FORMAT
                || type == Character.LINE_SEPARATOR
                || type == Character.PARAGRAPH_SEPARATOR;
    }

    private static String escape(String text, boolean keepLayout) {
        final StringBuilder shown = new StringBuilder();
        int copied = 0;
        for (int at = 0; at < text.length(); at++) {
            final int character = text.codePointAt(at);
            if (isControl(character) && !(keepLayout && (character == '\n' || character == '\t'))) {
                shown.append(text, copied, at);
                for (char unit : Character.toChars(character)) {
                    shown.append(unit == '\n' ? "\\n" : "\\u" + HexFormat.of().toHexDigits(unit));
                }
                copied = at + Character.charCount(character);
            }
        }
        return copied == 0 ? text : shown.append(text, copied, text.length()).toString();
    }
}
