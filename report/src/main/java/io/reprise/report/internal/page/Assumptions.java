package io.reprise.report.internal.page;

import io.reprise.api.Json;
import io.reprise.codecs.ModeCode;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.ContractSpec;
import io.reprise.core.spi.config.Rules;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import io.reprise.report.spi.html.Figures;
import io.reprise.report.spi.html.MoneyFormat;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** A run's settings and data, in words. */
final class Assumptions {
    private static final int MOST_LISTED = 8;
    private static final int MAX_NAME_LENGTH = 200;
    private static final String NO_FEES = "None are configured.";

    private final RunHeader header;
    private final Config config;
    private final List<StreamInfo> streams;
    private final ModelNames models;

    /** The classes of a backtest's own cost models. One that is empty is from the configuration. */
    record ModelNames(String fees, String slippage) {
        static final ModelNames NONE = new ModelNames("", "");
    }

    Assumptions(RunHeader header, List<StreamInfo> streams, ModelNames models) {
        this.models = models;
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
        final List<String> lines = new ArrayList<>();
        final Map<String, List<String>> symbols = new LinkedHashMap<>();
        for (StreamInfo stream : streams) {
            if (stream.tradable()) {
                symbols.computeIfAbsent(describe(config.contract(stream.symbol())), key -> new ArrayList<>())
                        .add(stream.symbol());
            }
        }

        if (!models.fees.isEmpty()) {
            lines.add("By a Java FeeModel, " + Figures.clip(models.fees, MAX_NAME_LENGTH) + ".");
        } else if (paid && symbols.keySet().equals(Set.of(NO_FEES))) {
            return List.of("By a fee model that the runner was given.");
        }
        lines.addAll(some(symbols.entrySet().stream()
                .filter(entry -> models.fees.isEmpty() || !entry.getKey().equals(NO_FEES))
                .map(entry ->
                        (symbols.size() == 1 ? "" : String.join(", ", some(entry.getValue())) + ": ") + entry.getKey())
                .toList()));
        return lines;
    }

    /** A few words for each cost that is missing, or that is not the configuration's. */
    List<String> costCautions(boolean paid) {
        final List<String> cautions = new ArrayList<>();
        if (!models.fees.isEmpty()) {
            cautions.add("fees by a Java model");
        } else if (!paid) {
            cautions.add(Caveats.NO_FEES);
        }
        if (!models.slippage.isEmpty()) {
            cautions.add("slippage by a Java model");
        } else if (config.simulator().slippageTicks() == 0) {
            cautions.add("no slippage configured");
        }
        return cautions;
    }

    List<String> rules() {
        final Rules rules = config.rules();
        if (rules.equals(Rules.LATEST)) {
            return List.of("Version " + rules.version() + ".");
        }
        final List<String> lines = new ArrayList<>();
        lines.add("Version " + rules.version() + ". A new run goes by version " + Rules.LATEST.version()
                + ", and may come out differently.");
        if (rules.equals(Rules.FIRST) && header.mode() == ModeCode.BACKTEST) {
            lines.add("Its journal does not say whether a Java model replaced the configured fees or slippage.");
        }
        return lines;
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
        rules.add(slippage());
        return rules;
    }

    List<String> account() {
        final Config.AccountSettings account = config.account();
        final Json risk = config.toJson().get("risk");
        return List.of(
                amount(account.cash(), account.currency()) + " " + account.currency() + " in cash, leverage "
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

    private String slippage() {
        if (!models.slippage.isEmpty()) {
            return "Market and stop orders slip by a Java SlippageModel, "
                    + Figures.clip(models.slippage, MAX_NAME_LENGTH) + ".";
        }
        final long ticks = config.simulator().slippageTicks();
        return ticks == 0
                ? "No slippage is configured."
                : "Market and stop orders slip by " + Figures.count(ticks, "tick") + ".";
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

    /** A fee model replaces the fees by unit and by notional, and not the least fee. */
    private String describe(ContractSpec contract) {
        final List<String> parts = new ArrayList<>();
        if (models.fees.isEmpty() && contract.feePerUnit().signum() != 0) {
            parts.add(Figures.exact(contract.feePerUnit()) + " a unit");
        }
        if (models.fees.isEmpty() && contract.feeRate().signum() != 0) {
            parts.add(percent(contract.feeRate()) + " of the notional");
        }
        if (contract.minFee().signum() != 0) {
            final String currency = Objects.requireNonNullElse(
                    contract.currency(), config.account().currency());
            parts.add(
                    (parts.isEmpty() ? "At least " : "at least ") + amount(contract.minFee(), currency) + " an order");
        }
        return parts.isEmpty() ? NO_FEES : String.join(", ", parts) + ".";
    }

    /** A setting is never rounded, so it may have more decimals than its currency. */
    private static String amount(BigDecimal setting, String currency) {
        final int decimals = MoneyFormat.of(currency, 0).decimals();
        return Figures.exact(
                setting.setScale(Math.max(decimals, setting.stripTrailingZeros().scale()), RoundingMode.UNNECESSARY));
    }

    private static String percent(BigDecimal fraction) {
        return Figures.exact(fraction.movePointRight(2).stripTrailingZeros()) + "%";
    }
}
