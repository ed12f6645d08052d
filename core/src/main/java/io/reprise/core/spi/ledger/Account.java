package io.reprise.core.spi.ledger;

import static java.util.Objects.requireNonNull;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.Terms;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.math.Exact;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The positions, summed in the account's currency. Foreign amounts, realised ones too, are converted at the latest
 * rate. Totals are brought up to date when asked for, from the positions that have changed since.
 */
public final class Account {
    private final List<Position> positions = new ArrayList<>();
    private final List<Position> foreign = new ArrayList<>();
    private final Config config;

    private final long leverageNumerator;
    private final long leverageDenominator;
    /** The positions as an array, which saves the hot path a load. */
    private Position[] byStream = new Position[1];

    /** The streams whose positions have changed since the totals were brought up to date. */
    private int[] stale = new int[1];

    private int staleCount;
    private long openingCash;
    private boolean adopted;
    private long profit;
    private long exposure;
    private long freed;
    private long freedByClose;
    private long transfers;

    /** The profit that belongs to no position, and the fees within it. */
    private long otherProfit;

    private long otherFees;

    /** By asset; null until there is one. */
    private @Nullable Map<String, BigDecimal> unvaluedFees;

    Account(Config config) {
        this.config = config;
        openingCash = config.precision().money().of(config.account().cash());
        final BigDecimal leverage = config.account()
                .leverage()
                .setScale(6, RoundingMode.UP)
                .min(BigDecimal.valueOf(1_000_000_000))
                .stripTrailingZeros();
        final int places = Math.max(0, leverage.scale());
        leverageNumerator = leverage.movePointRight(places).longValueExact();
        leverageDenominator = Exact.pow10(places);
    }

    /** One for each stream, by id. */
    public List<Position> positions() {
        return positions;
    }

    public Position position(int stream) {
        return byStream[stream];
    }

    public long netProfit() {
        refresh();
        return Math.addExact(profit, otherProfit);
    }

    /** Deposits less withdrawals. They change the equity, and are no profit. */
    public long transfers() {
        return transfers;
    }

    /** The part of the net profit that belongs to no position: interest, late dividends, and fees with no fill. */
    public long otherProfit() {
        return otherProfit;
    }

    /** The part of the fees that belongs to no position. */
    public long otherFees() {
        return otherFees;
    }

    /** By asset, the fees that are in no other amount since the run had no price for them. */
    public Map<String, BigDecimal> unvaluedFees() {
        return unvaluedFees == null ? Map.of() : Collections.unmodifiableMap(new TreeMap<>(unvaluedFees));
    }

    public String currency() {
        return config.account().currency();
    }

    /** With each position at its {@link Position#marketPrice}, for a result that is stated between bars. */
    public long netProfitAtMarket() {
        return Math.addExact(sum(Position::netProfitAtMarket), otherProfit);
    }

    /** The opening cash, and what any positions that the run took over were worth. */
    public long openingEquity() {
        return adopted ? Math.addExact(openingCash, sum(Position::openingValue)) : openingCash;
    }

    public long equity() {
        return Math.addExact(Math.addExact(openingEquity(), transfers), netProfit());
    }

    public long cash() {
        return Math.addExact(
                Math.addExact(openingCash, Math.addExact(transfers, otherProfit)), sum(Position::cashFlow));
    }

    public long fees() {
        return Math.addExact(sum(Position::fees), otherFees);
    }

    /** Equity that no position or working order ties up. */
    public long freeEquity() {
        return Math.subtractExact(equity(), exposure);
    }

    /** The equity that working market orders will free by reducing positions; with {@code onClose}, by the close. */
    public long equityBeingFreed(boolean onClose) {
        refresh();
        return onClose ? freedByClose : freed;
    }

    /** The notional of shares that free equity would carry. */
    public long buyingPower() {
        return Exact.mulDiv(freeEquity(), leverageNumerator, leverageDenominator);
    }

    /** The equity that an instrument's exposure ties up. Leverage applies to shares; margin is already a part. */
    public long equityFor(Position position, long capital) {
        final long converted = convert(position, capital);
        return position.terms().isMargined()
                ? converted
                : Exact.mulDiv(converted, leverageDenominator, leverageNumerator);
    }

    public boolean hasRate(Position position) {
        return !position.foreign || (position.rate != null && position.rate.lastPrice() > 0);
    }

    /** From an instrument's currency to the account's. With no rate yet, nothing has been traded, and it is 0. */
    public long convert(Position position, long amount) {
        if (!position.foreign) {
            return amount;
        }
        if (position.rate == null || !hasRate(position)) {
            return 0;
        }
        final long one = config.precision().price().one();
        final long rate = position.rate.lastPrice();
        return position.inverseRate ? Exact.mulDiv(amount, one, rate) : Exact.mulDiv(amount, rate, one);
    }

    /** From the account's currency to an instrument's, which must {@linkplain #hasRate have a rate}. */
    public long convertBack(Position position, long amount) {
        if (!position.foreign) {
            return amount;
        }
        final long one = config.precision().price().one();
        final long rate = requireNonNull(position.rate).lastPrice();
        return position.inverseRate ? Exact.mulDiv(amount, rate, one) : Exact.mulDiv(amount, one, rate);
    }

    /** Refuses a run in which an instrument's currency could never be converted. */
    public void requireRates() {
        for (Position position : foreign) {
            if (position.rate == null) {
                final String from = position.terms().currency();
                final String to = config.account().currency();
                throw new BadInputException(
                        position.terms().symbol() + " is priced in " + from + ", but no data gives its rate to " + to
                                + "; add data with the symbol " + from + to + " or " + to + from);
            }
        }
    }

    void define(StreamInfo info) {
        final Position position = new Position(positions.size(), new Terms(info, config));
        if (position.stream() == byStream.length) {
            byStream = Arrays.copyOf(byStream, 2 * byStream.length);
            stale = Arrays.copyOf(stale, byStream.length);
        }
        byStream[position.stream()] = position;
        positions.add(position);
        findRate(position);
        foreign.forEach(other -> tryRate(other, position));
    }

    /** For an instrument that has just been defined. */
    void offerCurrency(Position position, String currency) {
        position.terms().offerCurrency(currency);
        foreign.remove(position);
        position.rate = null;
        findRate(position);
    }

    private void findRate(Position position) {
        position.foreign = position.terms().info().tradable()
                && !position.terms().currency().equals(currency());
        if (position.foreign) {
            foreign.add(position);
            positions.forEach(candidate -> tryRate(position, candidate));
        }
    }

    void transfer(long amount) {
        transfers = Math.addExact(transfers, amount);
    }

    void earn(long amount, boolean isFee) {
        otherProfit = Math.addExact(otherProfit, amount);
        otherFees = Math.subtractExact(otherFees, isFee ? amount : 0);
    }

    void addUnvaluedFee(String asset, BigDecimal amount) {
        if (unvaluedFees == null) {
            unvaluedFees = new TreeMap<>();
        }
        if (unvaluedFees.merge(asset, amount, BigDecimal::add).signum() == 0) {
            unvaluedFees.remove(asset);
        }
    }

    /** Books a trade with no order and no fee. */
    void adjust(Position position, long quantity, long price) {
        position.fill(quantity, price, 0);
        if (position.lastPrice() == Decimals.NONE) {
            markAtFill(position, price);
        }
        touch(position);
    }

    void adopt(Position position, long quantity, long price) {
        adopted = true;
        position.adopt(quantity, price);
        touch(position);
    }

    void openWith(long cash) {
        openingCash = cash;
    }

    void inherit(Position position, long quantity, long cost, long lastPrice) {
        adopted |= quantity != 0;
        position.inherit(quantity, cost);
        mark(position, lastPrice);
        touch(position);
    }

    void mark(Position position, long price) {
        if (price == Decimals.NONE) {
            return;
        }
        position.mark(price);
        onMarked(position);
    }

    void markAtFill(Position position, long price) {
        position.markAtFill(price);
        onMarked(position);
    }

    private void onMarked(Position position) {
        if (position.quantity() != 0) {
            touch(position);
            // Totals are lazy, but an overflow must end the run on the record that causes it.
            if (position.isNearOverflow()) {
                equity();
            }
        }
        if (position.givesRate) {
            for (int i = 0; i < foreign.size(); i++) {
                touch(foreign.get(i));
            }
        }
    }

    void touch(Position position) {
        if (!position.stale) {
            position.stale = true;
            stale[staleCount++] = position.stream();
        }
    }

    private void refresh() {
        for (; staleCount > 0; staleCount--) {
            final Position position = byStream[stale[staleCount - 1]];
            final long itsProfit = convert(position, position.netProfit());
            final long itsExposure = equityFor(position, position.exposure(0));
            profit = Math.addExact(profit - position.countedProfit, itsProfit);
            exposure = Math.addExact(exposure - position.countedExposure, itsExposure);
            position.countedProfit = itsProfit;
            position.countedExposure = itsExposure;
            if (position.closing(true) != 0 || position.countedFreedByClose != 0) {
                countFreed(position);
            }
            position.stale = false;
        }
    }

    private void countFreed(Position position) {
        final long atOnce = freedBy(position, false);
        final long byClose = freedBy(position, true);
        freed += atOnce - position.countedFreed;
        freedByClose += byClose - position.countedFreedByClose;
        position.countedFreed = atOnce;
        position.countedFreedByClose = byClose;
    }

    private long freedBy(Position position, boolean onClose) {
        return position.countedExposure - equityFor(position, position.exposure(position.closing(onClose)));
    }

    private long sum(ToLongFunction<Position> amount) {
        long total = 0;
        for (int i = 0; i < positions.size(); i++) {
            total = Math.addExact(total, convert(positions.get(i), amount.applyAsLong(positions.get(i))));
        }
        return total;
    }

    /** A symbol gives a rate if its letters are the two currencies, as in EURUSD, EUR/USD or Yahoo's EURUSD=X. */
    private void tryRate(Position position, Position candidate) {
        final String pair = candidate.terms().symbol().toUpperCase(Locale.ROOT).replaceAll("=X$|[^A-Z0-9]", "");
        final String from = position.terms().currency();
        final String to = config.account().currency();
        if (position.rate == null && (pair.equals(from + to) || pair.equals(to + from))) {
            position.rate = candidate;
            position.inverseRate = pair.equals(to + from);
            candidate.givesRate = true;
        }
    }
}
