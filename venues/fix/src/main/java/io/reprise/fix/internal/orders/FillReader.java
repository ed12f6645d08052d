package io.reprise.fix.internal.orders;

import io.reprise.fix.internal.message.Fields;
import io.reprise.fix.internal.message.Tag;
import io.reprise.fix.internal.orders.OrderChain.Execution;
import io.reprise.fix.internal.settings.ClientSettings;
import io.reprise.live.Feed;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gives the run each fill and correction once, and the venue's total to check them against. */
record FillReader(ClientSettings settings, Feed feed, ShortSales shortSales) {

    /** Returns false if the report repeats an old one, or only guarantees a fill, or a total has already counted its fill. */
    boolean onTrade(OrderChain chain, ExecutionReport report) {
        final BigDecimal quantity = report.fields().decimal(Tag.LAST_QTY);
        final BigDecimal total = report.total();
        final BigDecimal price = report.fields().has(Tag.LAST_PX) || !isEqual(quantity, total)
                ? report.fields().decimal(Tag.LAST_PX)
                : report.averagePrice();
        if (quantity == null || quantity.signum() == 0 || price == null) {
            // The total then books whatever has filled.
            report.fields().require(Tag.CUM_QTY);
            return true;
        }
        if (total != null && total.compareTo(quantity) >= 0 && total.compareTo(chain.countedUpTo) <= 0) {
            return false;
        }
        // FIX 4.2 gives a guarantee the ExecType, quantity and price of a fill, but does not add it to the total.
        if (report.status() == OrdStatus.STOPPED && total != null && total.compareTo(chain.filled) <= 0) {
            return false;
        }
        final long time = report.time();
        final String name = nameIfNew(chain, report, total == null || total.compareTo(chain.filled) > 0);
        if (name == null) {
            return false;
        }
        final Fees.Fee fee = fees(report, quantity, price).inOneAsset();
        feed.filled(chain.order, name, time, quantity, price, fee.amount(), fee.asset());
        remember(chain, report, name);
        chain.filled = chain.filled.add(quantity);
        shortSales.onFilled(chain, quantity, name);
        return true;
    }

    /** Returns false if the report repeats an old one. */
    boolean onCorrection(OrderChain chain, ExecutionReport report, boolean bust) {
        final Fields fields = report.fields();
        final String reference = fields.require(Tag.EXEC_REF_ID);
        final Execution corrected = chain.executions.get(reference);
        final String name = nameIfNew(chain, report, true);
        if (name == null) {
            return false;
        }
        final BigDecimal quantity = bust ? BigDecimal.ZERO : fields.requireDecimal(Tag.LAST_QTY);
        final BigDecimal price = quantity.signum() == 0 ? null : fields.requireDecimal(Tag.LAST_PX);
        feed.corrected(
                chain.order,
                name,
                corrected == null ? reference : corrected.name(),
                report.time(),
                quantity.doubleValue(),
                price == null ? Double.NaN : price.doubleValue(),
                price == null ? Double.NaN : fees(report, quantity, price).inOwnCurrency());
        remember(chain, report, name);
        final BigDecimal total = report.total();
        if (total != null && chain.filledKnown) {
            shortSales.onFilled(chain, total.subtract(chain.filled), name);
        } else if (bust && fields.has(Tag.LAST_QTY)) {
            shortSales.onFilled(chain, fields.requireDecimal(Tag.LAST_QTY).negate(), name);
        }
        chain.filled = total == null ? chain.filled : total;
        chain.countedUpTo = total == null ? BigDecimal.ZERO : chain.countedUpTo.min(total);
        return true;
    }

    /** Comes after the report's own fill or correction. */
    void onTotal(OrderChain chain, ExecutionReport report) {
        final BigDecimal total = report.total();
        if (total == null) {
            return;
        }
        final BigDecimal missing = total.subtract(chain.filled);
        if (report.fields().flag(Tag.POSS_RESEND)) {
            // Its total may be from before a bust, so only a fresh status is believed.
            if (missing.signum() > 0) {
                feed.uncertain(chain.order);
            }
            return;
        }
        final boolean old = missing.signum() < 0 && report.fields().flag(Tag.POSS_DUP_FLAG);
        final boolean unfilled = chain.filledKnown && total.signum() == 0 && missing.signum() == 0;
        if (old || unfilled) {
            return;
        }
        feed.filledTotal(chain.order, total, report.averagePrice());
        if (missing.signum() > 0) {
            if (chain.filledKnown) {
                shortSales.onFilled(chain, missing, "total " + total.toPlainString());
            }
            chain.filled = total;
            chain.countedUpTo = total;
        }
        chain.filledKnown = true;
    }

    /** Takes what the run has booked of an order from before this process began. */
    void onBooked(OrderChain chain, BigDecimal booked) {
        if (!chain.filledKnown) {
            chain.filled = chain.filled.max(booked);
            chain.countedUpTo = chain.filled;
            chain.filledKnown = true;
        }
    }

    /**
     * An execution is named by its {@code ExecID} alone, as in every stored journal and as a correction refers to it. Only one
     * whose {@code ExecID} the order has had before gets its date and total too. After a recovery that cannot be seen: the
     * run then takes the fill for a repeat, and books it from the total.
     *
     * @param mayBeNew false if the total shows that nothing more has filled
     * @return null for a repeat
     */
    private static @Nullable String nameIfNew(OrderChain chain, ExecutionReport report, boolean mayBeNew) {
        final String id = executionId(report);
        final Execution earlier = chain.executions.get(id);
        if (earlier == null) {
            return id;
        }
        final Fields fields = report.fields();
        final int days = fields.text(Tag.TRADE_DATE).compareTo(earlier.tradeDate());
        final boolean flagged = fields.flag(Tag.POSS_RESEND);
        final boolean later = days > 0 || (days == 0 && !flagged && !isEqual(report.total(), earlier.total()));
        return mayBeNew && later ? id + " " + fields.text(Tag.TRADE_DATE) + " " + fields.text(Tag.CUM_QTY) : null;
    }

    private static void remember(OrderChain chain, ExecutionReport report, String name) {
        chain.executions.put(
                executionId(report), new Execution(name, report.fields().text(Tag.TRADE_DATE), report.total()));
    }

    /** cTrader sends no {@code ExecID}. */
    private static String executionId(ExecutionReport report) {
        final Fields fields = report.fields();
        return fields.has(Tag.EXEC_ID) ? fields.text(Tag.EXEC_ID) : "to " + fields.require(Tag.CUM_QTY);
    }

    private Fees fees(ExecutionReport report, BigDecimal quantity, BigDecimal price) {
        final String symbol = report.fields().text(Tag.SYMBOL);
        return new Fees(
                report.fields(),
                List.of(symbol, settings.runSymbol(symbol)),
                quantity,
                price,
                text -> feed.error(settings.safe(text)));
    }

    private static boolean isEqual(@Nullable BigDecimal one, @Nullable BigDecimal other) {
        return one == null ? other == null : other != null && one.compareTo(other) == 0;
    }
}
