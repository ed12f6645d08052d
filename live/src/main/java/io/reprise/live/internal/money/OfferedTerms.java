package io.reprise.live.internal.money;

import static java.util.Objects.requireNonNull;

import io.reprise.api.Json;
import io.reprise.api.TimeInForce;
import io.reprise.codecs.Bool;
import io.reprise.codecs.DecimalEncoder;
import io.reprise.codecs.TermsChangedDecoder;
import io.reprise.codecs.TermsChangedEncoder;
import io.reprise.codecs.TermsOfferedDecoder;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.ConfigBuilder;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.config.VenueTerms;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.math.Scale;
import io.reprise.core.spi.time.Times;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The terms that one platform has stated, by its own symbols, as {@code InstrumentTerms.toJson} has them. */
public final class OfferedTerms {
    /** The keys of the configuration that follow the venue where the user leaves them out. */
    public static final List<String> KEYS =
            List.of("account.currency", "precision.price", "precision.quantity", "precision.money");

    private final Map<String, Json> bySymbol = new HashMap<>();

    /** Takes a {@code TermsOffered}, and gives its symbol. */
    public String add(Event offered) {
        final TermsOfferedDecoder in = offered.as(new TermsOfferedDecoder());
        final String symbol = in.symbol();
        bySymbol.put(symbol, Json.parse(in.termsJson()));
        return symbol;
    }

    public @Nullable Json of(String symbol) {
        return bySymbol.get(symbol);
    }

    /** A new run's configuration, with the currency and the decimals that its instruments need where the user set none. */
    public static Config configure(Config config, List<Json> terms) {
        final Precision precision = config.precision();
        final Map<String, Object> wanted = new HashMap<>();
        final Set<String> bases =
                terms.stream().map(one -> text(one, "baseAsset")).collect(Collectors.toSet());
        // With ETHBTC and BTCUSDT, the account is in USDT.
        terms.stream()
                .map(one -> text(one, "currency"))
                .filter(currency -> !currency.isEmpty())
                .min(Comparator.comparing(bases::contains))
                .ifPresent(currency -> wanted.put("account.currency", currency));
        raise(
                wanted,
                precision.price(),
                terms.stream()
                        .flatMap(one -> one.get("ticks").elements().stream())
                        .map(tick -> decimalsOf(tick.elements().get(1))));
        raise(
                wanted,
                precision.quantity(),
                terms.stream().map(one -> Math.max(decimalsOf(one.get("lot")), count(one.get("quantityDecimals")))));
        raise(wanted, precision.money(), terms.stream().map(one -> count(one.get("moneyDecimals"))));
        final ConfigBuilder settings = new ConfigBuilder();
        settings.use(config);
        KEYS.stream()
                .filter(key ->
                        wanted.containsKey(key) && valueOf(config.given(), key).isNull())
                .forEach(key -> settings.set(key, requireNonNull(wanted.get(key))));
        return settings.config();
    }

    /** The value of one of the {@link #KEYS}, or a JSON null. */
    public static Json valueOf(Json config, String key) {
        final int dot = key.indexOf('.');
        return config.get(key.substring(0, dot)).get(key.substring(dot + 1));
    }

    /** The {@code TermsChanged} for an instrument that has just been defined, which also sets its currency. */
    public static Event opening(Json terms, int stream) {
        return record(terms, stream, text(terms, "currency"));
    }

    /** The {@code TermsChanged} for an instrument of an open run, or null if it has these terms. */
    public static @Nullable Event change(Json terms, Position position) {
        final Event record = record(terms, position.stream(), "");
        return VenueTerms.decode(record.as(new TermsChangedDecoder()), position.terms())
                        .equals(position.venueTerms())
                ? null
                : record;
    }

    private static Event record(Json terms, int stream, String currency) {
        final List<Json> ticks = terms.get("ticks").elements();
        final List<TimeInForce> timesInForce = terms.has("timesInForce")
                ? terms.get("timesInForce").elements().stream()
                        .map(name -> TimeInForce.valueOf(name.asText()))
                        .toList()
                : Stream.concat(Stream.of(TimeInForce.GTC), Stream.of(TimeInForce.values()))
                        .distinct()
                        .toList();
        final String baseAsset = text(terms, "baseAsset");
        final EventWriter writer = new EventWriter();
        final TermsChangedEncoder out = writer.begin(
                new TermsChangedEncoder(),
                EventWriter.room(baseAsset, currency)
                        + ticks.size() * TermsChangedEncoder.TicksEncoder.sbeBlockLength());
        putSize(out.stream(stream).lot(), terms.get("lot"));
        putSize(out.minQuantity(), terms.get("minQuantity"));
        putSize(out.minNotional(), terms.get("minNotional"));
        out.timesInForce()
                .gtc(timesInForce.contains(TimeInForce.GTC))
                .day(timesInForce.contains(TimeInForce.DAY))
                .gtd(timesInForce.contains(TimeInForce.GTD))
                .ioc(timesInForce.contains(TimeInForce.IOC))
                .fok(timesInForce.contains(TimeInForce.FOK));
        out.usualTimeInForce(EnumCodes.TIME_IN_FORCE.encode(timesInForce.get(0)));
        out.fractionsForADay(flag(terms, "fractionsForADay", false)).awaitsCancels(flag(terms, "awaitsCancels", false));
        out.shortSales(flag(terms, "shortSales", true)).postOnly(flag(terms, "postOnly", true));
        out.replaces(flag(terms, "replaces", true)).reversals(flag(terms, "reversals", true));
        final TermsChangedEncoder.TicksEncoder each = out.ticksCount(ticks.size());
        for (Json tick : ticks) {
            putSize(each.next().fromPrice(), tick.elements().get(0));
            putSize(each.tick(), tick.elements().get(1));
        }
        return writer.finish(out.baseAsset(baseAsset).currency(currency), Times.EARLIEST);
    }

    private static void raise(Map<String, Object> wanted, Scale scale, Stream<Integer> needed) {
        needed.filter(decimals -> decimals > scale.decimals())
                .max(Integer::compare)
                .ifPresent(decimals -> wanted.put("precision." + scale.name(), decimals));
    }

    private static int decimalsOf(Json size) {
        return size.isNull() ? 0 : size.asDecimal().stripTrailingZeros().scale();
    }

    private static int count(Json number) {
        return number.isNull() ? 0 : number.asInt();
    }

    private static String text(Json terms, String rule) {
        return terms.has(rule) ? terms.get(rule).asText() : "";
    }

    private static Bool flag(Json terms, String rule, boolean otherwise) {
        return EnumCodes.of(terms.has(rule) ? terms.get(rule).asBoolean() : otherwise);
    }

    private static void putSize(DecimalEncoder out, Json size) {
        Decimals.put(out, size.isNull() || size.asDecimal().signum() == 0 ? null : size.asDecimal());
    }
}
