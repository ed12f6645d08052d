package io.reprise.report.internal.page;

import io.reprise.api.Json;
import io.reprise.codecs.ModeCode;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.ContractSpec;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import io.reprise.report.spi.html.Figures;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** A run's settings and data, in words. */
final class Assumptions {
    private static final int MOST_LISTED = 8;
    private static final String NO_FEES = "None are configured.";

    private final RunHeader header;
    private final Config config;
    private final List<StreamInfo> streams;

    Assumptions(RunHeader header, List<StreamInfo> streams) {
        this.header = header;
        this.streams = streams;
        config = header.config();
    }

    boolean isSimulated() {
        return header.mode() != ModeCode.LIVE;
    }

    List<String> data() {
        return streams.isEmpty()
                ? List.of("None.")
                : some(streams.stream().map(Assumptions::describe).toList());
    }

    /** @param paid whether any fee was in fact paid */
    List<String> fees(boolean paid) {
        if (!isSimulated()) {
            return List.of("As the venue reported them.");
        }
        final Map<String, List<String>> symbols = new LinkedHashMap<>();
        for (StreamInfo stream : streams) {
            if (stream.tradable()) {
                symbols.computeIfAbsent(describe(config.contract(stream.symbol())), key -> new ArrayList<>())
                        .add(stream.symbol());
            }
        }
        if (paid && symbols.keySet().equals(Set.of(NO_FEES))) {
            return List.of("By a fee model that the runner was given.");
        }
        return some(symbols.entrySet().stream()
                .map(entry ->
                        (symbols.size() == 1 ? "" : String.join(", ", some(entry.getValue())) + ": ") + entry.getKey())
                .toList());
    }

    List<String> fills() {
        if (!isSimulated()) {
            return List.of("A venue's own.");
        }
        final Config.SimulatorSettings simulator = config.simulator();
        final List<String> rules = new ArrayList<>();
        if (streams.stream().anyMatch(stream -> stream.tradable() && stream.has(StreamInfo.Content.BARS))) {
            rules.add(
                    "Simulated on bars: an order first meets the bar after it was sent, and a market order takes its open."
                            + " A limit fills when the price "
                            + (simulator.fillOnTouch() ? "touches" : "passes through") + " it. "
                            + (simulator.volumeShare() == null
                                    ? "Volume sets no limit."
                                    : "Orders take at most " + percent(simulator.volumeShare())
                                            + " of a bar's volume."));
        }
        if (streams.stream().anyMatch(stream -> stream.tradable() && !stream.has(StreamInfo.Content.BARS))) {
            rules.add("Simulated on ticks: an order meets the book "
                    + (simulator.latency() == 0 ? "at once" : "after " + Figures.duration(simulator.latency() / 1e9))
                    + ", and a resting limit waits behind the size that stood at its price.");
        }
        rules.add(
                simulator.slippageTicks() == 0
                        ? "No slippage is configured."
                        : "Market and stop orders slip by " + Figures.count(simulator.slippageTicks(), "tick") + ".");
        return rules;
    }

    List<String> account() {
        final Config.AccountSettings account = config.account();
        final Json risk = config.toJson().get("risk");
        return List.of(
                Figures.exact(account.cash()) + " " + account.currency() + " in cash, leverage "
                        + Figures.exact(account.leverage())
                        + (account.allowShort() ? ", short sales allowed." : ", no short sales.")
                        + " Open positions are valued at the last price.",
                (risk.keys().isEmpty() ? "No risk limits." : "Risk limits: " + String.join(", ", pairs(risk)) + ".")
                        + " The risk-free rate is " + percent(config.report().riskFreeRate()) + ".");
    }

    /** Each member of an object, as its key and value. */
    static List<String> pairs(Json object) {
        return object.keys().stream()
                .map(key -> {
                    final Json value = object.get(key);
                    return Figures.clip(key + " " + (value.isText() ? value.asText() : value.toString()), 80);
                })
                .toList();
    }

    static List<String> some(List<String> all) {
        if (all.size() <= MOST_LISTED) {
            return all;
        }
        final List<String> first = new ArrayList<>(all.subList(0, MOST_LISTED - 1));
        first.add("and " + (all.size() - first.size()) + " more");
        return first;
    }

    private static String describe(StreamInfo stream) {
        final String contents = stream.contents().stream()
                .map(content -> content.name().toLowerCase(Locale.ROOT))
                .collect(Collectors.joining(" and "));
        return stream.symbol() + ": " + interval(stream.interval()) + contents + " from " + stream.origin()
                + (stream.tradable() ? "" : ", not traded");
    }

    private static String interval(long nanos) {
        if (nanos == 0 || nanos == Times.DAY) {
            return nanos == 0 ? "" : "daily ";
        }
        final long[] units = {Times.DAY, 3600 * Times.SECOND, 60 * Times.SECOND, Times.SECOND};
        final String[] names = {"-day ", "-hour ", "-minute ", "-second "};
        int unit = 0;
        while (unit < units.length - 1 && nanos % units[unit] != 0) {
            unit++;
        }
        return Figures.exact(BigDecimal.valueOf(nanos).divide(BigDecimal.valueOf(units[unit]), MathContext.DECIMAL64))
                + names[unit];
    }

    private static String describe(ContractSpec contract) {
        final List<String> parts = new ArrayList<>();
        if (contract.feePerUnit().signum() != 0) {
            parts.add(Figures.exact(contract.feePerUnit()) + " a unit");
        }
        if (contract.feeRate().signum() != 0) {
            parts.add(percent(contract.feeRate()) + " of the notional");
        }
        if (contract.minFee().signum() != 0) {
            parts.add("at least " + Figures.exact(contract.minFee()) + " an order");
        }
        return parts.isEmpty() ? NO_FEES : String.join(", ", parts) + ".";
    }

    private static String percent(BigDecimal fraction) {
        return Figures.exact(fraction.movePointRight(2).stripTrailingZeros()) + "%";
    }
}
