package io.reprise.report.internal.warning;

import io.reprise.codecs.AssetFeeDecoder;
import io.reprise.codecs.Bool;
import io.reprise.codecs.CashChangedDecoder;
import io.reprise.codecs.CashCode;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.ledger.Account;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.math.Scale;
import io.reprise.report.RunWarning;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Finds {@code adjusted}, {@code unvaluedFees} and {@code transfers}: what changed a live account beside its fills. */
final class AccountChangesCheck {
    private final Map<String, Occurrences> adjustments = new TreeMap<>();
    private final Occurrences unvalued = new Occurrences();
    private final Occurrences transfers = new Occurrences();

    void onAdjusted(String symbol, long time) {
        adjustments.computeIfAbsent(symbol, key -> new Occurrences()).add(1, time);
    }

    /** Takes an {@code AssetFee} or a {@code CashChanged}. */
    void onRecord(Event event) {
        if (event.type() == AssetFeeDecoder.TEMPLATE_ID) {
            final AssetFeeDecoder in = event.as(new AssetFeeDecoder());
            if (in.worth().mantissa() == Decimals.NONE && in.inherited() == Bool.FALSE) {
                unvalued.add(1, event.time());
            }
            return;
        }
        final CashChangedDecoder in = event.as(new CashChangedDecoder());
        final boolean isCash = in.worth().mantissa() != Decimals.NONE;
        if (isCash && in.kind() == CashCode.TRANSFER) {
            transfers.add(1, event.time());
        } else if (!isCash && in.kind() == CashCode.FEE) {
            unvalued.add(1, event.time());
        }
    }

    void report(Account account, Scale money, List<RunWarning> warnings) {
        if (transfers.count() > 0) {
            warnings.add(transfers.toWarning(
                    "transfers",
                    null,
                    "Deposits less withdrawals came to " + money.format(account.transfers())
                            + " " + account.currency() + ", " + transfers.when()
                            + ". They are no profit: equity.csv has them, the charts leave"
                            + " them out, and the total return and the ratios are weighted by time."));
        }
        if (!account.unvaluedFees().isEmpty()) {
            final String totals = account.unvaluedFees().entrySet().stream()
                    .map(fee -> fee.getValue().toPlainString() + " " + fee.getKey())
                    .collect(Collectors.joining(", "));
            warnings.add(unvalued.toWarning(
                    "unvaluedFees",
                    null,
                    "The profit leaves out fees of " + totals
                            + ", as no instrument of the run gave a price for them. Add a pair of that asset and "
                            + account.currency() + " to the run."));
        }
        adjustments.forEach((symbol, found) -> warnings.add(found.toWarning(
                "adjusted",
                symbol,
                "The position in " + symbol
                        + " was set to the venue's, " + found.when()
                        + ". The trades and the profit count that as a trade with no order,"
                        + " which fills.csv does not list.")));
    }
}
