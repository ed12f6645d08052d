package io.reprise.live;

import io.reprise.api.Json;
import io.reprise.api.TimeInForce;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a venue asks of the orders in an instrument, for {@link Feed#terms}. It is immutable: begin with {@link #ANY}, and each
 * method gives a copy with one more rule. A size of zero sets no rule. The engine denies an order that breaks a rule, or works
 * around the rule where a method says so. A run's configuration can make the rules stricter.
 */
public final class InstrumentTerms {
    /** No rules at all. */
    public static final InstrumentTerms ANY = new InstrumentTerms(new TreeMap<>(), new TreeMap<>());

    private static final int MAX_DECIMALS = 16;
    private static final int MAX_ASSET_LENGTH = 64;

    private final SortedMap<BigDecimal, BigDecimal> ticks;
    private final SortedMap<String, Object> rules;

    private InstrumentTerms(SortedMap<BigDecimal, BigDecimal> ticks, SortedMap<String, Object> rules) {
        this.ticks = ticks;
        this.rules = rules;
    }

    /** The least step of a price. */
    public InstrumentTerms withTick(BigDecimal tick) {
        return withTick(tick, BigDecimal.ZERO);
    }

    /** The least step of the prices from this one up to the next that has its own. */
    public InstrumentTerms withTick(BigDecimal tick, BigDecimal fromPrice) {
        final SortedMap<BigDecimal, BigDecimal> more = new TreeMap<>(ticks);
        more.put(size("price", fromPrice), size("tick", tick));
        return new InstrumentTerms(more, rules);
    }

    /** The least step of a quantity. */
    public InstrumentTerms withLot(BigDecimal lot) {
        return with("lot", size("lot", lot));
    }

    public InstrumentTerms withMinQuantity(BigDecimal quantity) {
        return with("minQuantity", size("least quantity", quantity));
    }

    /** The least that an order may be worth, in the instrument's currency. */
    public InstrumentTerms withMinNotional(BigDecimal notional) {
        return with("minNotional", size("least notional", notional));
    }

    /** What it is priced in. A new run keeps its account in this too, unless its configuration names a currency. */
    public InstrumentTerms withCurrency(String currency) {
        return with("currency", asset(currency));
    }

    /** What a position in it is a balance of, such as BTC. {@link Feed#balances} and fees in that asset need this. */
    public InstrumentTerms withBaseAsset(String asset) {
        return with("baseAsset", asset(asset));
    }

    /** How many decimals the venue's quantities and amounts of money have. A new run keeps at least as many. */
    public InstrumentTerms withDecimals(int quantity, int money) {
        if (Math.min(quantity, money) < 0 || Math.max(quantity, money) > MAX_DECIMALS) {
            throw new IllegalArgumentException("a number may have from 0 to " + MAX_DECIMALS + " decimals");
        }
        return with("quantityDecimals", quantity).with("moneyDecimals", money);
    }

    /**
     * The only times in force that the venue takes. If it takes {@code GTC}, the engine keeps {@code DAY} and {@code GTD} itself,
     * by sending {@code GTC} and cancelling in time.
     *
     * @param usual for an order that names none: {@code GTC} or {@code DAY}
     */
    public InstrumentTerms withTimesInForce(TimeInForce usual, TimeInForce... others) {
        if (usual != TimeInForce.GTC && usual != TimeInForce.DAY) {
            throw new IllegalArgumentException("the usual time in force must be GTC or DAY");
        }
        return with(
                "timesInForce",
                Stream.concat(Stream.of(usual), Stream.of(others))
                        .distinct()
                        .map(Enum::name)
                        .toList());
    }

    /** An order for a fraction of a unit can only be {@code DAY}, and is so if it names no time in force. */
    public InstrumentTerms withFractionsForADay() {
        return with("fractionsForADay", true);
    }

    /**
     * An order holds shares or cash until its cancel is confirmed. The engine then keeps a new order back while a cancel in the
     * same instrument has had no answer.
     */
    public InstrumentTerms withAwaitedCancels() {
        return with("awaitsCancels", true);
    }

    public InstrumentTerms withoutShortSales() {
        return with("shortSales", false);
    }

    public InstrumentTerms withoutPostOnly() {
        return with("postOnly", false);
    }

    /** The platform is sent no replace. An order that the engine holds can still be replaced. */
    public InstrumentTerms withoutReplace() {
        return with("replaces", false);
    }

    /**
     * No order may take a position through zero. The engine sends such a market order as two, the second once the first has
     * filled.
     */
    public InstrumentTerms withoutReversals() {
        return with("reversals", false);
    }

    /** The rules that have been set, with {@code ticks} as pairs of a price and the tick from there up. */
    public Json toJson() {
        final Map<String, Object> json = new TreeMap<>(rules);
        json.put(
                "ticks",
                ticks.entrySet().stream()
                        .map(tick -> List.of(tick.getKey(), tick.getValue()))
                        .toList());
        return Json.of(json);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof InstrumentTerms terms && ticks.equals(terms.ticks) && rules.equals(terms.rules);
    }

    @Override
    public int hashCode() {
        return Objects.hash(ticks, rules);
    }

    @Override
    public String toString() {
        return toJson().toString();
    }

    private InstrumentTerms with(String rule, Object value) {
        final SortedMap<String, Object> more = new TreeMap<>(rules);
        more.put(rule, value);
        return new InstrumentTerms(ticks, more);
    }

    private static BigDecimal size(String what, BigDecimal value) {
        final BigDecimal plain = value.stripTrailingZeros();
        if (plain.signum() < 0 || plain.scale() > MAX_DECIMALS) {
            throw new IllegalArgumentException(
                    "a " + what + " must be zero or more, with up to " + MAX_DECIMALS + " decimals");
        }
        return plain;
    }

    private static String asset(String name) {
        if (name.isBlank() || name.length() > MAX_ASSET_LENGTH) {
            throw new IllegalArgumentException("an asset needs a name of up to " + MAX_ASSET_LENGTH + " characters");
        }
        return name.toUpperCase(Locale.ROOT);
    }
}
