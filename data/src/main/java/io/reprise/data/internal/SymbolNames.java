package io.reprise.data.internal;

import io.reprise.core.BadInputException;
import java.util.Collection;
import java.util.stream.Collectors;

/** Checks symbols, and lists them in messages. */
public final class SymbolNames {
    public static final int MAX_LENGTH = 128;

    private static final int MAX_LISTED = 12;

    private SymbolNames() {}

    public static boolean isValid(String symbol) {
        return !symbol.isBlank()
                && symbol.length() <= MAX_LENGTH
                && symbol.chars().noneMatch(Character::isISOControl);
    }

    public static String checked(String symbol) {
        if (!isValid(symbol)) {
            throw new BadInputException("a symbol must be 1 to " + MAX_LENGTH + " printable characters");
        }
        return symbol;
    }

    /** The first few names, for a message. */
    public static String list(Collection<String> names) {
        final String first = names.stream().limit(MAX_LISTED).collect(Collectors.joining(", "));
        return names.size() > MAX_LISTED ? first + " and " + (names.size() - MAX_LISTED) + " more" : first;
    }
}
