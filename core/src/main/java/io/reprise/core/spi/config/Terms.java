package io.reprise.core.spi.config;

import io.reprise.codecs.SplitDecoder;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.math.Exact;
import io.reprise.core.spi.math.Factor;
import io.reprise.core.spi.time.TradingDays;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.ZoneId;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An instrument's contract in the engine's scaled {@code long}s. Money is in the instrument's own currency. */
public final class Terms {
    private final StreamInfo info;
    private final ContractSpec contract;
    private final Precision precision;
    private final TradingDays days;
    private final String currency;
    private final boolean hasBars;
    private final boolean keepsWholeShares;
    private final transient boolean restatesLastTrade;
    private final long tick;
    private final long lot;
    private final long minFee;
    private final Factor multiplier;
    private final Factor feePerUnit;
    private final Factor feeRate;
    private final @Nullable Factor margin;
    private final int quantityToMoney;
    private final int notionalToMoney;
    private final double roughMultiplier;

    private @Nullable String venueCurrency;

    public Terms(StreamInfo info, Config config) {
        this.info = info;
        contract = config.contract(info.symbol());
        precision = config.precision();
        days = contract.days(info);
        hasBars = info.has(StreamInfo.Content.BARS);
        currency =
                Objects.requireNonNullElse(contract.currency(), config.account().currency());
        tick = contract.tick() == null ? 1 : precision.price().of(contract.tick());
        lot = contract.lot() == null ? 1 : precision.quantity().of(contract.lot());
        minFee = precision.money().of(contract.minFee());
        keepsWholeShares = config.rules().has(Rules.Correction.WHOLE_SHARES)
                && (contract.lot() == null || contract.lot().compareTo(BigDecimal.ONE) >= 0);
        restatesLastTrade = config.rules().has(Rules.Correction.WORKED_THROUGH_SPLITS);
        multiplier = Factor.of(contract.multiplier());
        feePerUnit = Factor.of(contract.feePerUnit());
        feeRate = Factor.of(contract.feeRate().multiply(contract.multiplier()));
        margin = contract.margin() == null ? null : Factor.of(contract.margin());
        quantityToMoney = precision.money().decimals() - precision.quantity().decimals();
        notionalToMoney = quantityToMoney - precision.price().decimals();
        roughMultiplier =
                contract.multiplier().scaleByPowerOfTen(notionalToMoney).doubleValue();
    }

    public StreamInfo info() {
        return info;
    }

    public String symbol() {
        return info.symbol();
    }

    public boolean hasBars() {
        return hasBars;
    }

    public ContractSpec contract() {
        return contract;
    }

    public Precision precision() {
        return precision;
    }

    public TradingDays days() {
        return days;
    }

    public TradingDays recordDays() {
        return contract.recordDays(info);
    }

    /** The zone of its {@link #recordDays}. */
    public ZoneId zone() {
        return contract.recordZone(info);
    }

    public String currency() {
        return venueCurrency != null ? venueCurrency : currency;
    }

    /** Takes the venue's currency while a run opens, unless the configuration states one. */
    public void offerCurrency(String venues) {
        venueCurrency = contract.currency() == null ? venues : null;
    }

    /** The least step of a price: 1 if no tick is stated. */
    public long tick() {
        return tick;
    }

    /** The least step of a quantity: 1 if no lot is stated. */
    public long lot() {
        return lot;
    }

    /** The least that an order pays over all its fills. */
    public long minFee() {
        return minFee;
    }

    public boolean isMargined() {
        return margin != null;
    }

    /** Price × quantity × multiplier, with their signs. */
    public long notional(long price, long quantity) {
        return multiplier.times(price, quantity, notionalToMoney);
    }

    /** The size of {@link #notional}, quickly and inexactly. */
    public double roughNotional(long price, long quantity) {
        return Math.abs(roughMultiplier * price * quantity);
    }

    /** What holding a quantity ties up: its margin if it has one, and else the size of its notional. */
    public long capital(long price, long quantity) {
        return Math.abs(margin == null ? notional(price, quantity) : margin.times(quantity, 1, quantityToMoney));
    }

    /** The fee for a fill, before the minimum. */
    public long fee(long price, long quantity) {
        return Math.addExact(
                feePerUnit.times(quantity, 1, quantityToMoney),
                feeRate.times(Math.abs(price), quantity, notionalToMoney));
    }

    /** The nearest price on the tick. */
    public long roundToTick(long price) {
        return roundTo(price, tick);
    }

    /** The nearest multiple of a step. */
    public static long roundTo(long price, long step) {
        return Math.multiplyExact(Exact.mulDiv(price, 1, step), step);
    }

    /** Whether a split restates the market's latest trade, as it does the last price. */
    public boolean restatesLastTrade() {
        return restatesLastTrade;
    }

    /** A quantity times a split's ratio, with any fraction of a share. */
    public static long exactSplitQuantity(long quantity, SplitDecoder split) {
        return Exact.mulDiv(quantity, split.newShares(), split.oldShares());
    }

    /** Whether a split leaves this quantity whole: it is whole now, and the lot is not under 1. */
    public boolean keepsWhole(long quantity) {
        return keepsWholeShares && quantity % precision.quantity().one() == 0;
    }

    /** A quantity after a split, rounded toward zero if it is to stay whole. */
    public long splitQuantity(long quantity, SplitDecoder split) {
        final long one = precision.quantity().one();
        if (!keepsWhole(quantity)) {
            return exactSplitQuantity(quantity, split);
        }
        return BigInteger.valueOf(quantity / one)
                .multiply(BigInteger.valueOf(split.newShares()))
                .divide(BigInteger.valueOf(split.oldShares()))
                .multiply(BigInteger.valueOf(one))
                .longValueExact();
    }

    /** An order's whole quantity after a split. What has filled and what remains are each rounded by themselves. */
    public long splitOrderQuantity(long quantity, long filled, SplitDecoder split) {
        return keepsWholeShares
                ? Math.addExact(splitQuantity(filled, split), splitQuantity(quantity - filled, split))
                : exactSplitQuantity(quantity, split);
    }

    /** An order's price after a split, on the tick. None stays none. */
    public long splitPrice(long price, SplitDecoder split) {
        return price == Decimals.NONE ? price : roundToTick(Exact.mulDiv(price, split.oldShares(), split.newShares()));
    }
}
