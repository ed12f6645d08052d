package io.reprise.report.internal.progress;

import static java.util.Objects.requireNonNull;

import io.reprise.core.BadInputException;
import java.nio.file.Path;

/** Another process changed the progress, or pruned the journal, under a pass. A report takes no lock, and tries again. */
public final class ProgressChangedException extends RuntimeException {
    private static final long serialVersionUID = 1;
    private static final int ATTEMPTS = 5;

    public interface Attempt<T> {
        T make(boolean last);
    }

    ProgressChangedException(Path run) {
        super("the journal or the report's progress in " + run + " changed each time that it was read; try again");
    }

    public static <T> T retrying(Attempt<T> reader) {
        for (int attempt = 1; ; attempt++) {
            try {
                return reader.make(attempt == ATTEMPTS);
            } catch (ProgressChangedException e) {
                if (attempt == ATTEMPTS) {
                    throw new BadInputException(requireNonNull(e.getMessage()), e);
                }
            }
        }
    }
}
