package io.reprise.core.spi;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes the commands that messages and pages suggest, so that they can be pasted into a shell. */
public final class Shell {
    /** Zsh expands a word that begins with an equals sign. */
    private static final Pattern SAFE = Pattern.compile("(?!=)[\\w./:=@%+,-]+");

    private Shell() {}

    /** A command to type, as the launcher was itself typed. Each word is quoted, and a path cannot pass for an option. */
    public static String command(Object... words) {
        return Arrays.stream(words)
                .map(word -> " " + quote(word instanceof Path path ? path(path) : word.toString()))
                .collect(Collectors.joining("", quote(System.getProperty("reprise.command", "reprise")), ""));
    }

    /** One word of a POSIX shell's command line. If it has a control character, it is written with escapes, as {@code $'...'}. */
    public static String quote(String word) {
        if (word.codePoints().anyMatch(Terminal::isControl)) {
            return word.codePoints().mapToObj(Shell::escape).collect(Collectors.joining("", "$'", "'"));
        }
        return SAFE.matcher(word).matches() ? word : "'" + word.replace("'", "'\\''") + "'";
    }

    /** A path as an argument, which cannot be taken for an option or a file of arguments. */
    public static String path(Path path) {
        final String text = path.toString();
        return text.isEmpty() || text.startsWith("-") || text.startsWith("@") ? "./" + text : text;
    }

    private static String escape(int character) {
        final String text = Character.toString(character);
        if (!Terminal.isControl(character) && "'\\!".indexOf(character) < 0) {
            return text;
        }
        final StringBuilder octal = new StringBuilder();
        for (byte unit : text.getBytes(UTF_8)) {
            octal.append(String.format(Locale.ROOT, "\\%03o", unit));
        }
        return octal.toString();
    }
}
