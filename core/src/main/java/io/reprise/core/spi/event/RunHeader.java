package io.reprise.core.spi.event;

import io.reprise.api.Json;
import io.reprise.api.JsonException;
import io.reprise.codecs.ModeCode;
import io.reprise.codecs.RunOpenedDecoder;
import io.reprise.codecs.RunOpenedEncoder;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.Rules;
import io.reprise.core.spi.math.Decimals;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A journal's first record: all that, with its inputs, settles a run's decisions.
 *
 * @param strategy the strategy's name
 * @param codeHash SHA-256 of its code, in hexadecimal
 * @param venueFeatures a bit for each kind of order that the venue works itself, as the schema lists them
 */
public record RunHeader(
        ModeCode mode,
        String strategy,
        String strategyClass,
        String codeHash,
        Json arguments,
        Config config,
        long seed,
        long venueFeatures,
        String productVersion,
        String zoneRulesVersion) {
    /** A venue that works every kind of order itself, as the simulated one does. */
    public static final long ALL_FEATURES = 0b11_1111;

    public static RunHeader decode(Event event) {
        final RunOpenedDecoder in = event.as(new RunOpenedDecoder());
        final Rules rules = in.rulesVersion() == RunOpenedDecoder.rulesVersionNullValue()
                ? Rules.FIRST
                : Rules.of(in.rulesVersion());
        final String strategy = in.strategy();
        final String strategyClass = in.strategyClass();
        final String codeHash = in.codeHash();
        final Json arguments = Json.parse(in.argumentsJson());
        final Config config = Config.parse(Json.parse(in.configJson())).withRules(rules);
        final String productVersion = in.productVersion();
        final String zoneRulesVersion = in.zoneRulesVersion();
        final String given = in.givenConfigJson();
        return new RunHeader(
                in.mode(),
                strategy,
                strategyClass,
                codeHash,
                arguments,
                given.isEmpty() ? config : config.withGiven(Json.parse(given)),
                in.seed(),
                in.venueFeatures(),
                productVersion,
                zoneRulesVersion);
    }

    /** @throws BadInputException if the arguments or the configuration pass a limit, and so could not be read back */
    public Event encode(long time) {
        final String argumentsJson = readable("arguments", arguments);
        final String configJson = readable("configuration", config.toJson());
        final String givenJson = config.mayHideDefaults() ? readable("configuration", config.given()) : "";
        final EventWriter writer = new EventWriter();
        final RunOpenedEncoder out = writer.begin(
                new RunOpenedEncoder(),
                EventWriter.room(
                        strategy,
                        strategyClass,
                        codeHash,
                        argumentsJson,
                        configJson,
                        productVersion,
                        zoneRulesVersion,
                        givenJson));
        out.mode(mode)
                .seed(seed)
                .venueFeatures(venueFeatures)
                .rulesVersion(config.rules().version());
        Decimals.put(out.cash(), config.account().cash());
        out.strategy(strategy)
                .strategyClass(strategyClass)
                .codeHash(codeHash)
                .argumentsJson(argumentsJson)
                .configJson(configJson);
        return writer.finish(
                out.productVersion(productVersion)
                        .zoneRulesVersion(zoneRulesVersion)
                        .givenConfigJson(givenJson),
                time,
                RunOpenedEncoder.rulesVersionSinceVersion());
    }

    /** The same, with these arguments set over its own. */
    public RunHeader withArguments(Map<String, ?> changed) {
        final Map<String, Object> merged = new LinkedHashMap<>();
        arguments.keys().forEach(key -> merged.put(key, arguments.get(key)));
        merged.putAll(changed);
        return new RunHeader(
                mode,
                strategy,
                strategyClass,
                codeHash,
                Json.of(merged),
                config,
                seed,
                venueFeatures,
                productVersion,
                zoneRulesVersion);
    }

    private static String readable(String what, Json json) {
        try {
            return Json.parse(json.toString()).toString();
        } catch (JsonException e) {
            throw new BadInputException(what + ": " + e.getMessage(), e);
        }
    }
}
