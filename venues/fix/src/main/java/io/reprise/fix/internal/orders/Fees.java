package io.reprise.fix.internal.orders;

import io.reprise.fix.internal.message.Fields;
import io.reprise.fix.internal.message.Tag;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Adds up a fill's commission and its other fees, each by its own basis and currency. */
final class Fees {
    /** The name that the run has for the instrument's own currency. */
    private static final String OWN_CURRENCY = "";

    /** What is left of a pair's symbol without one of its two currencies. */
    private static final Pattern OTHER_HALF = Pattern.compile("[-/_.]?[A-Z0-9]{3,5}|[A-Z0-9]{3,5}[-/_.]");

    private final Map<String, BigDecimal> byAsset = new LinkedHashMap<>();
    private final Fields report;
    private final List<String> symbols;
    private final BigDecimal quantity;
    private final BigDecimal price;
    private final Consumer<String> onUnbooked;

    /** @param asset empty for the instrument's currency */
    record Fee(BigDecimal amount, String asset) {}

    private enum Basis {
        ABSOLUTE,
        PER_UNIT,
        /** 0.01 is one per cent. */
        FRACTION,
        BASIS_POINTS
    }

    /**
     * @param symbols the instrument's names, which tell a pair's two currencies
     * @param onUnbooked is told of each fee that is left out
     */
    Fees(Fields report, List<String> symbols, BigDecimal quantity, BigDecimal price, Consumer<String> onUnbooked) {
        this.report = report;
        this.symbols = symbols;
        this.quantity = quantity;
        this.price = price;
        this.onUnbooked = onUnbooked;
        add(report, Tag.COMMISSION, Tag.COMM_CURRENCY, commissionBasis(report.code(Tag.COMM_TYPE)));
        for (Fields fee : report.groups(Tag.NO_MISC_FEES)) {
            add(fee, Tag.MISC_FEE_AMT, Tag.MISC_FEE_CURR, miscFeeBasis(fee.code(Tag.MISC_FEE_BASIS)));
        }
    }

    /** A fill has a fee in one asset, which is the instrument's currency if anything was paid in that. */
    Fee inOneAsset() {
        final String asset = byAsset.entrySet().stream()
                .filter(fee -> fee.getValue().signum() != 0)
                .map(Map.Entry::getKey)
                .reduce((first, next) -> next.equals(OWN_CURRENCY) ? next : first)
                .orElse(OWN_CURRENCY);
        leaveOutAllBut(asset);
        return new Fee(byAsset.getOrDefault(asset, BigDecimal.ZERO), asset);
    }

    /** NaN if the report states none. */
    double inOwnCurrency() {
        leaveOutAllBut(OWN_CURRENCY);
        final BigDecimal amount = byAsset.get(OWN_CURRENCY);
        return amount == null ? Double.NaN : amount.doubleValue();
    }

    private void leaveOutAllBut(String kept) {
        byAsset.forEach((asset, amount) -> {
            if (!asset.equals(kept) && amount.signum() != 0) {
                leaveOut(amount.toPlainString() + " " + asset);
            }
        });
    }

    private void leaveOut(String fee) {
        onUnbooked.accept("a fee of " + fee + " was not booked; a hook can turn it into an amount in the"
                + " instrument's currency");
    }

    private void add(Fields fee, int amountTag, int currencyTag, @Nullable Basis basis) {
        final BigDecimal amount = fee.decimal(amountTag);
        if (amount == null) {
            return;
        }
        final String currency = fee.text(currencyTag);
        if (basis == Basis.ABSOLUTE || amount.signum() == 0) {
            // An amount that names no currency is in that of the deal, which for a pair may be the base.
            add(amount, currency.isEmpty() ? report.text(Tag.CURRENCY) : currency);
        } else if (basis == Basis.PER_UNIT) {
            add(amount.multiply(quantity), currency);
        } else if (basis != null) {
            final BigDecimal multiplier = report.decimal(Tag.CONTRACT_MULTIPLIER);
            final BigDecimal value = quantity.multiply(price.abs())
                    .multiply(multiplier == null || multiplier.signum() <= 0 ? BigDecimal.ONE : multiplier);
            add(amount.multiply(value).movePointLeft(basis == Basis.BASIS_POINTS ? 4 : 0), OWN_CURRENCY);
        } else {
            leaveOut(amount.toPlainString() + " on a basis that Reprise cannot work out");
        }
    }

    private void add(BigDecimal amount, String currency) {
        if (isBase(currency)) {
            byAsset.merge(OWN_CURRENCY, amount.multiply(price), BigDecimal::add);
        } else {
            final boolean own = isQuote(currency) || currency.equals(report.text(Tag.CURRENCY));
            byAsset.merge(own ? OWN_CURRENCY : currency, amount, BigDecimal::add);
        }
    }

    private boolean isBase(String currency) {
        return !currency.isEmpty()
                && symbols.stream()
                        .anyMatch(symbol ->
                                symbol.startsWith(currency) && isOtherHalf(symbol.substring(currency.length())));
    }

    private boolean isQuote(String currency) {
        return symbols.stream()
                .anyMatch(symbol -> symbol.endsWith(currency)
                        && isOtherHalf(symbol.substring(0, symbol.length() - currency.length())));
    }

    private static boolean isOtherHalf(String rest) {
        return OTHER_HALF.matcher(rest).matches();
    }

    private static @Nullable Basis commissionBasis(char commType) {
        return switch (commType) {
            case ' ', '3' -> Basis.ABSOLUTE;
            case '1', '8' -> Basis.PER_UNIT;
            case '2' -> Basis.FRACTION;
            case '7' -> Basis.BASIS_POINTS;
            default -> null;
        };
    }

    private static @Nullable Basis miscFeeBasis(char basis) {
        return switch (basis) {
            case ' ', '0' -> Basis.ABSOLUTE;
            case '1' -> Basis.PER_UNIT;
            case '2' -> Basis.FRACTION;
            default -> null;
        };
    }
}
