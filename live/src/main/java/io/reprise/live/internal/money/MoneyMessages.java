package io.reprise.live.internal.money;

import io.reprise.api.Json;
import io.reprise.codecs.BalancesStateEncoder;
import io.reprise.codecs.CashCode;
import io.reprise.codecs.CashReportedEncoder;
import io.reprise.codecs.DecimalEncoder;
import io.reprise.codecs.FilledWithFeeEncoder;
import io.reprise.codecs.SessionChangedEncoder;
import io.reprise.codecs.SplitReportedEncoder;
import io.reprise.codecs.TermsOfferedEncoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.math.Decimals;
import io.reprise.live.CashChange;
import io.reprise.live.InstrumentTerms;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Encodes a platform's calls about terms, sessions and money for the ring, and refuses those that make no sense. */
public final class MoneyMessages {
    private static final int MAX_NAME_LENGTH = 200;
    private static final long MAX_SHARES = 1_000_000_000_000L;

    private MoneyMessages() {}

    public static Event terms(String symbol, InstrumentTerms terms) {
        final String json = terms.toString();
        return EventWriter.encode(
                new TermsOfferedEncoder(), out -> out.symbol(symbol).termsJson(json), symbol, json);
    }

    public static Event session(int stream, long open, long close) {
        require(open < close && close > 0, "a session must close after it opens");
        return EventWriter.encode(
                new SessionChangedEncoder(),
                out -> out.stream(stream).openTime(open).closeTime(close));
    }

    public static Event filled(
            long order,
            long execution,
            long time,
            BigDecimal quantity,
            BigDecimal price,
            BigDecimal fee,
            String asset) {
        require(quantity.signum() > 0, "a fill needs a positive quantity and a price");
        final Consumer<FilledWithFeeEncoder> fields = out -> {
            out.order(order).execution(execution).sourceTime(time);
            put(out.quantity(), quantity);
            put(out.price(), price);
            put(out.fee(), fee);
            out.asset(asset(asset));
        };
        return EventWriter.encode(new FilledWithFeeEncoder(), fields, asset(asset));
    }

    public static Event balances(Map<String, BigDecimal> balances, Map<String, BigDecimal> prices) {
        final Map<String, BigDecimal> byAsset = new TreeMap<>();
        balances.forEach((asset, amount) -> byAsset.merge(asset(asset), amount, BigDecimal::add));
        final String held = Json.of(byAsset).toString();
        final String priced = Json.of(prices).toString();
        return EventWriter.encode(
                new BalancesStateEncoder(), out -> out.balancesJson(held).pricesJson(priced), held, priced);
    }

    public static Event cash(
            long activity, long time, CashChange kind, BigDecimal amount, String asset, String symbol) {
        final Consumer<CashReportedEncoder> fields = out -> {
            out.activity(activity).sourceTime(time).kind(CashCode.valueOf(kind.name()));
            put(out.amount(), amount);
            out.asset(asset(asset)).symbol(symbol);
        };
        return EventWriter.encode(new CashReportedEncoder(), fields, asset(asset), symbol);
    }

    public static Event split(int stream, long time, long newShares, long oldShares) {
        require(
                Math.min(newShares, oldShares) > 0 && Math.max(newShares, oldShares) < MAX_SHARES,
                "a split needs two positive numbers of shares");
        return EventWriter.encode(
                new SplitReportedEncoder(),
                out -> out.stream(stream).sourceTime(time).newShares(newShares).oldShares(oldShares));
    }

    private static String asset(String name) {
        require(name.length() <= MAX_NAME_LENGTH, "an asset's name is too long");
        return name.toUpperCase(Locale.ROOT);
    }

    private static void put(DecimalEncoder out, BigDecimal value) {
        try {
            Decimals.put(out, value);
        } catch (ArithmeticException e) {
            throw new IllegalArgumentException("a number is too large or too small", e);
        }
    }

    private static void require(boolean holds, String problem) {
        if (!holds) {
            throw new IllegalArgumentException(problem);
        }
    }
}
