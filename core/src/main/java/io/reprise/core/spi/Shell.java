package io.reprise.core.spi;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Makes text safe at a terminal: the commands that messages and pages suggest, and names from outside. */
public final class Shell {
    private static final Pattern SAFE = Pattern.compile("[\\w./:=@%+,-]+");

    private Shell() {}

    /** A command to type, as the launcher was itself typed, with each word safe in a shell. */
    public static String command(Object... words) {
        return Arrays.stream(words)
                .map(word -> " " + quote(word.toString()))
                .collect(Collectors.joining("", quote(System.getProperty("reprise.command", "reprise")), ""));
    }

    /** One word of a POSIX shell's command line. */
    public static String quote(String word) {
        return SAFE.matcher(word).matches() ? word : "'" + word.replace("'", "'\\''") + "'";
    }

    /** Replaces the characters that could break a line or control a terminal. */
    public static String printable(String text) {
        return text.replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]", "?");
    }

    /** A path as an argument, which cannot be taken for an option or a file of arguments. */
    public static String path(Path path) {
        final String text = path.toString();
        return text.isEmpty() || text.startsWith("-") || text.startsWith("@") ? "./" + text : text;
    }
}
