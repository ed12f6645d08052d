package io.reprise.loader.spi;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.TextFiles;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.lang.model.SourceVersion;

/** Writes a strategy for a newcomer to start from. */
public final class StarterFile {
    private static final String TEMPLATE = """
            import io.reprise.api.*;

            public class NAME extends Strategy {
                private Instrument share;
                private Condition up, down;

                /** Runs once. Declare every series here. */
                @Override
                protected void onPrepare() {
                    share = instrument(0);
                    Series fast = share.close().sma(arg("fast", 10));
                    Series slow = share.close().sma(arg("slow", 30));
                    up = fast.crossesAbove(slow);
                    down = fast.crossesBelow(slow);
                    plot("fast", fast);
                    plot("slow", slow);
                }

                /** Runs as each bar ends, once every series has a value. An order sent here meets the next bar. */
                @Override
                protected void onNext() {
                    if (up.now()) share.targetPosition(100);
                    if (down.now()) share.flatten();
                }
            }
            """;

    private StarterFile() {}

    /** Writes {@code NAME.java}, and never over a file that is there. A name such as {@code my-idea} becomes {@code MyIdea}. */
    public static Path write(Path where) {
        final String given = String.valueOf(where.getFileName()).replaceFirst("\\.java$", "");
        final String name = Pattern.compile("(?:^|[- ]+)(.)")
                .matcher(given)
                .replaceAll(word -> Matcher.quoteReplacement(word.group(1).toUpperCase(Locale.ROOT)));
        if (!SourceVersion.isIdentifier(name)
                || name.contains("$")
                || List.of("Strategy", "Instrument", "Condition", "Series", "Override")
                        .contains(name)) {
            throw new BadInputException(
                    "\"" + given + "\" cannot name a strategy's class; use letters and digits, as in Momentum");
        }
        final Path file = where.resolveSibling(name + ".java");
        try {
            return Files.writeString(file, TEMPLATE.replace("NAME", name), StandardOpenOption.CREATE_NEW);
        } catch (FileAlreadyExistsException e) {
            throw new BadInputException(file + " already exists; choose another name", e);
        } catch (IOException e) {
            throw new BadInputException("cannot write " + file + ": " + TextFiles.describe(e), e);
        }
    }
}
