package io.reprise.backtest.internal;

import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.event.StreamInfo;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Currency;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Warns of signs that a configuration does not belong to its data. */
final class DataChecks {
    private static final Pattern PAIR = Pattern.compile("([A-Z]{3})[/_.-]?([A-Z]{3})(=X)?");

    private DataChecks() {}

    static List<String> warnings(List<StreamInfo> streams, Config config) {
        final List<String> warnings = new ArrayList<>();
        final List<String> symbols = streams.stream().map(StreamInfo::symbol).toList();
        final Set<String> unused = new LinkedHashSet<>(config.instruments().keySet());
        unused.remove(Config.ANY_INSTRUMENT);
        symbols.forEach(unused::remove);
        if (!unused.isEmpty()) {
            warnings.add("the configuration names " + some(unused) + ", but the run's symbols are " + some(symbols));
        }
        for (StreamInfo stream : streams) {
            final Matcher pair = PAIR.matcher(stream.symbol());
            final String currency = config.account().currency();
            if (stream.tradable()
                    && pair.matches()
                    && config.contract(stream.symbol()).currency() == null
                    && !pair.group(2).equals(currency)
                    && isCurrency(pair.group(1))
                    && isCurrency(pair.group(2))) {
                warnings.add(stream.symbol() + " is taken to be priced in " + currency + "; if it is in "
                        + pair.group(2) + ", set instruments." + stream.symbol() + ".currency");
            }
        }
        return warnings;
    }

    private static boolean isCurrency(String code) {
        return Currency.getAvailableCurrencies().stream()
                .anyMatch(currency -> currency.getCurrencyCode().equals(code));
    }

    private static String some(Collection<String> names) {
        return names.stream().limit(5).collect(Collectors.joining(", "))
                + (names.size() > 5 ? " and " + (names.size() - 5) + " more" : "");
    }
}
