package io.reprise.report.internal.warning;

import io.reprise.api.Json;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.Rules;
import io.reprise.report.RunWarning;
import java.util.List;
import java.util.Map;

/** Finds {@code defaultsUnused}: keys of the entry {@code *} that an instrument's own entry hides by lacking them. */
final class DefaultsCheck {
    /** The values that a journaled configuration writes out for the keys that an entry lacks. */
    private static final Json FALLBACKS = Config.parse(
                    Json.of(Map.of("instruments", Map.of(Config.ANY_INSTRUMENT, Map.of()))))
            .toJson()
            .get("instruments")
            .get(Config.ANY_INSTRUMENT);

    private final Config config;
    private final Json entries;

    /** Journals of the first rules do not have the configuration as it was given. */
    private final boolean hasDefaultsWrittenOut;

    private final List<String> sharedKeys;

    DefaultsCheck(Config config) {
        this.config = config;
        entries = config.given().get("instruments");
        hasDefaultsWrittenOut = config.rules().equals(Rules.FIRST);
        final Json shared = config.toJson().get("instruments").get(Config.ANY_INSTRUMENT);
        sharedKeys = shared.keys().stream().filter(key -> sets(shared, key)).toList();
    }

    void report(WatchedInstrument instrument, long opened, List<RunWarning> warnings) {
        final String symbol = instrument.symbol();
        if (!config.instruments().containsKey(symbol)) {
            return;
        }
        final List<String> lacking = sharedKeys.stream()
                .filter(key -> hasDefaultsWrittenOut
                        ? isDefault(entries.get(symbol), key)
                        : entries.get(symbol).get(key).isNull())
                .toList();
        if (!lacking.isEmpty()) {
            warnings.add(Occurrences.of(1, opened)
                    .toWarning(
                            "defaultsUnused",
                            symbol,
                            symbol + " has its own entry in the configuration, so it does not get "
                                    + String.join(", ", lacking) + " from the entry *. Repeat in instruments." + symbol
                                    + " whatever should apply to it."));
        }
    }

    private static boolean sets(Json entry, String key) {
        return !isDefault(entry, key) && !entry.get(key).equals(Json.of(List.of()));
    }

    private static boolean isDefault(Json entry, String key) {
        final Json value = entry.get(key);
        final Json fallback = FALLBACKS.get(key);
        return value.isNull() || (fallback.isNumber() && value.asDecimal().compareTo(fallback.asDecimal()) == 0);
    }
}
