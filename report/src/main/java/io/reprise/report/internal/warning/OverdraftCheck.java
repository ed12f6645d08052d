package io.reprise.report.internal.warning;

import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.ledger.Account;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.time.Times;
import io.reprise.report.RunWarning;
import io.reprise.report.spi.html.Figures;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds {@code overdrawn}: instants whose fills took equity that was not free. What filled is valued at its fill, and the
 * rest at its last price, so a bar's later move plays no part. The account's own totals count working orders, and reading
 * them updates them, so this keeps a total of its own.
 */
final class OverdraftCheck {
    private final Occurrences overdrafts = new Occurrences();
    private final List<WatchedInstrument> stale = new ArrayList<>();
    private final List<WatchedInstrument> foreign = new ArrayList<>();
    private final List<WatchedInstrument> instruments;
    private final Config config;
    private final Account account;

    /** The positions' profits, less the equity that they tie up. */
    private long total;

    /** The time of the latest fills, and the free equity that they took: their fees, and what more they tie up. */
    private long instant = Times.EARLIEST;

    private long taken;
    private boolean unjudged;

    /** The verdict on that instant so far. More of its fills may follow a tick. */
    private long shortfall;

    private boolean leansOnSales;

    /** Whether an earlier purchase is still to be paid for by a sale, which may yet bring in too little. */
    private boolean awaitsSales;

    private long largestShortfall;

    OverdraftCheck(Config config, Account account, List<WatchedInstrument> instruments) {
        this.config = config;
        this.account = account;
        this.instruments = instruments;
    }

    void define(WatchedInstrument instrument) {
        touch(instrument);
        if (instrument.position.isForeign() && !foreign.contains(instrument)) {
            foreign.add(instrument);
        }
    }

    /** Notes that an instrument's price or position has changed. */
    void touch(WatchedInstrument instrument) {
        if (!instrument.stale) {
            instrument.stale = true;
            stale.add(instrument);
        }
    }

    /** @param change negative for a sale */
    void onFill(WatchedInstrument instrument, long time, long change, long price, long fee) {
        if (time != instant) {
            endInstant();
            instant = time;
            for (int i = 0; i < foreign.size(); i++) {
                touch(foreign.get(i));
            }
        }
        final Position position = instrument.position;
        touch(instrument);
        instrument.fillTime = time;
        instrument.fillPrice = price;
        unjudged = true;
        taken += account.convert(position, fee)
                + tiedUp(position, price, position.quantity())
                - tiedUp(position, price, position.quantity() - change);
    }

    boolean hasUnjudgedFills() {
        return unjudged;
    }

    /** Call it after some fills, before the ledger has any further price. */
    void judge() {
        unjudged = false;
        refresh();
        final long free = Math.addExact(account.openingEquity() + account.transfers() + account.otherProfit(), total);
        final boolean suspect = free < 0 && (taken > 0 || awaitsSales);
        final long lacking = suspect ? -free - beingFreed() : 0;
        shortfall = Math.max(0, awaitsSales ? lacking : Math.min(lacking, taken));
        leansOnSales = suspect && shortfall == 0;
    }

    void report(List<RunWarning> warnings) {
        endInstant();
        if (overdrafts.count() > 0) {
            final boolean once = overdrafts.count() == 1;
            warnings.add(overdrafts.toWarning(
                    "overdrawn",
                    null,
                    "Fees or a price gap overdrew the account "
                            + (once ? "" : Figures.count(overdrafts.count(), "time") + ", ") + overdrafts.when()
                            + (once ? ", by " : ", by up to ")
                            + config.precision().money().format(largestShortfall) + " "
                            + config.account().currency()
                            + ". A broker may refuse such an order. Leave room when sizing orders, or raise"
                            + " account.cash or account.leverage."));
        }
    }

    private void endInstant() {
        if (shortfall > 0) {
            overdrafts.add(1, instant);
            largestShortfall = Math.max(largestShortfall, shortfall);
        }
        awaitsSales = leansOnSales;
        shortfall = 0;
        taken = 0;
    }

    /** An instrument that is valued at its fill stays stale, since the next instant values it at the market. */
    private void refresh() {
        for (int i = stale.size() - 1; i >= 0; i--) {
            final WatchedInstrument instrument = stale.get(i);
            final long free = freeEquityFrom(instrument);
            total = Math.addExact(total - instrument.free, free);
            instrument.free = free;
            if (instrument.fillTime != instant) {
                instrument.stale = false;
                stale.set(i, stale.get(stale.size() - 1));
                stale.remove(stale.size() - 1);
            }
        }
    }

    private long freeEquityFrom(WatchedInstrument instrument) {
        final Position position = instrument.position;
        final long held = position.quantity();
        final long price = price(instrument);
        return Math.subtractExact(
                account.convert(position, position.netProfitAt(price)), tiedUp(position, price, held));
    }

    /** What the market orders that are still on their way will free by reducing positions. */
    private long beingFreed() {
        long freed = 0;
        for (int i = 0; i < instruments.size(); i++) {
            final WatchedInstrument instrument = instruments.get(i);
            final long held = Math.abs(instrument.position.quantity());
            final long closing = instrument.position.closing(true);
            if (closing > 0) {
                freed += tiedUp(instrument.position, price(instrument), held)
                        - tiedUp(instrument.position, price(instrument), held - closing);
            }
        }
        return freed;
    }

    private long price(WatchedInstrument instrument) {
        return instrument.fillTime == instant ? instrument.fillPrice : instrument.position.marketPrice();
    }

    private long tiedUp(Position position, long price, long held) {
        return held == 0 ? 0 : account.equityFor(position, position.terms().capital(price, held));
    }
}
