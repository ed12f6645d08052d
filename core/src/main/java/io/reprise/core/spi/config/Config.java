package io.reprise.core.spi.config;

import io.reprise.api.Json;
import io.reprise.api.JsonException;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.TextFiles;
import io.reprise.core.spi.config.ConfigSection.Rule;
import io.reprise.core.spi.math.Scale;
import io.reprise.core.spi.time.Times;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A run's settings.
 *
 * @param instruments by symbol; the key {@code *} stands for every instrument that has no entry of its own
 * @param finishedOrders how many finished orders the engine keeps
 * @param rules is the engine's to choose, and no key of the JSON
 * @param given as the user wrote it, without defaults; from a journal that did not keep that, the same as {@code toJson}
 * @param toJson every value in force, defaults too, so that a later change of a default cannot alter a replay
 */
public record Config(
        AccountSettings account,
        Precision precision,
        Map<String, ContractSpec> instruments,
        SimulatorSettings simulator,
        RiskLimits risk,
        ReportSettings report,
        int finishedOrders,
        Rules rules,
        Json given,
        Json toJson) {
    public static final String ANY_INSTRUMENT = "*";

    public record AccountSettings(BigDecimal cash, String currency, BigDecimal leverage, boolean allowShort) {}

    /** @param latency one way, in nanoseconds */
    public record SimulatorSettings(
            boolean fillOnTouch,
            int slippageTicks,
            @Nullable BigDecimal volumeShare,
            long latency) {}

    /** A null is no limit. */
    public record RiskLimits(
            @Nullable BigDecimal maxOrderQuantity,
            @Nullable BigDecimal maxPosition,
            @Nullable BigDecimal maxOrdersPerSecond,
            @Nullable BigDecimal maxLoss,
            @Nullable BigDecimal priceBand) {}

    /** @param periodsPerYear null to observe it from the data */
    public record ReportSettings(
            BigDecimal riskFreeRate, @Nullable BigDecimal periodsPerYear, BigDecimal drawdownMultiplier) {}

    public static Config defaults() {
        return parse(Json.of(Map.of()));
    }

    /** @throws BadInputException naming the file, and the line or key at fault */
    public static Config read(Path file) {
        final String text = TextFiles.read(file, Json.MAX_LENGTH * Integer.BYTES);
        try {
            return parse(Json.parse(text));
        } catch (JsonException e) {
            throw new BadInputException(file + ":" + e.line() + ": " + e.getMessage(), e);
        } catch (BadInputException e) {
            throw new BadInputException(file + ": " + e.getMessage(), e);
        }
    }

    /** @throws BadInputException naming the key at fault */
    public static Config parse(Json json) {
        try {
            final ConfigSection root = new ConfigSection(json);
            final Config config = new Config(
                    account(root.section("account")),
                    precision(root.section("precision")),
                    instruments(root.section("instruments")),
                    simulator(root.section("simulator")),
                    risk(root.section("risk")),
                    report(root.section("report")),
                    root.section("engine")
                            .number("finishedOrders", Rule.whole(16, 10_000_000), 1024)
                            .intValue(),
                    Rules.LATEST,
                    json,
                    root.finish());
            config.checkPrecision();
            return config;
        } catch (JsonException e) {
            throw new BadInputException(String.valueOf(e.getMessage()), e);
        }
    }

    public Config withRules(Rules other) {
        return new Config(
                account, precision, instruments, simulator, risk, report, finishedOrders, other, given, toJson);
    }

    /** Whether it has the entry {@code *} beside others. Only then does it matter which keys an entry left out. */
    public boolean mayHideDefaults() {
        return instruments.size() > 1 && instruments.containsKey(ANY_INSTRUMENT);
    }

    public Config withGiven(Json json) {
        return new Config(
                account, precision, instruments, simulator, risk, report, finishedOrders, rules, json, toJson);
    }

    /** Whether no fill may take a position below zero. */
    public boolean forbidsShortFills() {
        return !account.allowShort && rules.has(Rules.Correction.NO_SHORT_FILLS);
    }

    public ContractSpec contract(String symbol) {
        return instruments.getOrDefault(symbol, instruments.getOrDefault(ANY_INSTRUMENT, ContractSpec.PLAIN));
    }

    static @Nullable String currency(ConfigSection in) {
        return in.text(
                "currency",
                "a currency's code, such as USD",
                text -> text.matches("\\w{2,12}") ? text.toUpperCase(Locale.ROOT) : null);
    }

    private static AccountSettings account(ConfigSection in) {
        return new AccountSettings(
                in.number("cash", Rule.NOT_NEGATIVE, 1_000_000),
                in.or("currency", currency(in), "USD"),
                in.number("leverage", Rule.POSITIVE, 1),
                in.flag("allowShort", true));
    }

    private static Precision precision(ConfigSection in) {
        return new Precision(scale(in, "price", 8), scale(in, "quantity", 8), scale(in, "money", 6));
    }

    private static Scale scale(ConfigSection in, String name, int decimals) {
        return new Scale(name, in.number(name, Rule.whole(0, 16), decimals).intValue());
    }

    private static Map<String, ContractSpec> instruments(ConfigSection in) {
        final Map<String, ContractSpec> contracts = new LinkedHashMap<>();
        for (String symbol : in.keys()) {
            // A null is no entry, as it is for any other key, so it does not hide the entry for every instrument.
            if (!in.raw(symbol).isNull()) {
                contracts.put(symbol, ContractSpec.read(in.section(symbol)));
            }
        }
        return Collections.unmodifiableMap(contracts);
    }

    private static SimulatorSettings simulator(ConfigSection in) {
        final String limitFill =
                in.text("limitFill", "touch or through", text -> text.matches("touch|through") ? text : null);
        final Long latency = in.text("latency", "a duration with its unit, such as \"5ms\"", Times::parseDuration);
        return new SimulatorSettings(
                in.or("limitFill", limitFill, "touch").equals("touch"),
                in.number("slippageTicks", Rule.whole(0, 1_000_000), 0).intValue(),
                in.number("volumeShare", Rule.SHARE),
                latency == null ? 0 : latency);
    }

    private static RiskLimits risk(ConfigSection in) {
        return new RiskLimits(
                in.number("maxOrderQuantity", Rule.POSITIVE),
                in.number("maxPosition", Rule.NOT_NEGATIVE),
                in.number("maxOrdersPerSecond", Rule.whole(1, 1_000_000)),
                in.number("maxLoss", Rule.POSITIVE),
                in.number("priceBand", Rule.SHARE));
    }

    private static ReportSettings report(ConfigSection in) {
        return new ReportSettings(
                in.number("riskFreeRate", Rule.RATE, 0),
                in.number("periodsPerYear", Rule.POSITIVE),
                in.number("drawdownMultiplier", Rule.POSITIVE, 1));
    }

    private void checkPrecision() {
        fit("account.cash", account.cash, precision.money());
        fit("risk.maxLoss", risk.maxLoss, precision.money());
        fit("risk.maxOrderQuantity", risk.maxOrderQuantity, precision.quantity());
        fit("risk.maxPosition", risk.maxPosition, precision.quantity());
        instruments.forEach((symbol, contract) -> {
            fit("instruments." + symbol + ".tick", contract.tick(), precision.price());
            fit("instruments." + symbol + ".lot", contract.lot(), precision.quantity());
            fit("instruments." + symbol + ".minFee", contract.minFee(), precision.money());
        });
    }

    private static void fit(String key, @Nullable BigDecimal value, Scale scale) {
        try {
            scale.of(value == null ? BigDecimal.ZERO : value);
        } catch (BadInputException e) {
            throw new BadInputException(key + ": " + e.getMessage(), e);
        }
    }
}
