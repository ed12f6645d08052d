package io.reprise.report.internal.warning;

import io.reprise.api.OrderType;
import io.reprise.codecs.AssetFeeDecoder;
import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.CashChangedDecoder;
import io.reprise.codecs.DividendDecoder;
import io.reprise.codecs.ExecutionDecoder;
import io.reprise.codecs.ModeCode;
import io.reprise.codecs.OrderClosedDecoder;
import io.reprise.codecs.OrderDeniedDecoder;
import io.reprise.codecs.RunOpenedDecoder;
import io.reprise.codecs.SplitDecoder;
import io.reprise.codecs.StopDecoder;
import io.reprise.codecs.WarmUpDelayedDecoder;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.ledger.Account;
import io.reprise.core.spi.ledger.Ledger;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.Position;
import io.reprise.report.RunWarning;
import io.reprise.report.spi.html.Figures;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Hands a run's records to the checks, and gathers their warnings. It only reads the ledger. */
public final class WarningFinder {
    private final List<WatchedInstrument> instruments = new ArrayList<>();
    private final List<FoundWarning> warmUps = new ArrayList<>();
    private final Occurrences ruins = new Occurrences();
    private final DataEndedCheck dataEnded = new DataEndedCheck();
    private final RejectionCheck rejections;
    private final OverdraftCheck overdrafts;
    private final SessionCheck sessions;
    private final DefaultsCheck defaults;
    private final transient Account account;
    private final transient Precision precision;

    /** Null until the account changes by more than a fill. */
    private @Nullable AccountChangesCheck accountChanges;

    /** With the streams that cannot be traded. */
    private WatchedInstrument[] byStream = new WatchedInstrument[0];

    private long opened;
    private boolean ruined;
    private long lastDate = Long.MIN_VALUE;
    private long dateBefore = Long.MIN_VALUE;

    /** Found as the run stops, since a live run then cancels its working orders. Null until then. */
    private @Nullable List<FoundWarning> ended;

    public WarningFinder(RunHeader header, Ledger ledger) {
        account = ledger.account();
        precision = header.config().precision();
        rejections = new RejectionCheck(ledger);
        overdrafts = new OverdraftCheck(header.config(), ledger.account(), instruments);
        sessions = new SessionCheck(header.mode() != ModeCode.LIVE);
        defaults = new DefaultsCheck(header.config());
    }

    public void define(Position position) {
        final WatchedInstrument instrument = new WatchedInstrument(position);
        if (position.stream() == byStream.length) {
            byStream = Arrays.copyOf(byStream, 2 * byStream.length + 1);
        }
        byStream[position.stream()] = instrument;
        if (position.terms().info().tradable()) {
            instruments.add(instrument);
            overdrafts.define(instrument);
        }
    }

    public void noteCurrency(Position position) {
        overdrafts.define(byStream[position.stream()]);
    }

    public void onAdjusted(Position position, long time, boolean byFee) {
        overdrafts.touch(byStream[position.stream()]);
        if (!byFee) {
            accountChanges().onAdjusted(position.terms().symbol(), time);
        }
    }

    /** Whether {@link #judgeFills} is due once the reports of this instant are all in. */
    public boolean hasUnjudgedFills() {
        return overdrafts.hasUnjudgedFills();
    }

    public void judgeFills() {
        overdrafts.judge();
    }

    /** Takes a record that is not market data, before the ledger has it. Nothing in a backfill is a doubt. */
    public void beforeBooking(Event event, boolean backfilling) {
        final boolean counts = !backfilling && ended == null;
        final int type = event.type();
        if (type == OrderDeniedDecoder.TEMPLATE_ID && counts) {
            rejections.onDenied(event);
        } else if (type == OrderClosedDecoder.TEMPLATE_ID && counts) {
            rejections.onClosed(event);
        } else if (type == WarmUpDelayedDecoder.TEMPLATE_ID && !backfilling) {
            onWarmUpDelayed(event.as(new WarmUpDelayedDecoder()));
        } else if (type == StopDecoder.TEMPLATE_ID && ended == null) {
            ended = dataEnded.find(instruments, lastDate, dateBefore);
        } else if (type == AssetFeeDecoder.TEMPLATE_ID || type == CashChangedDecoder.TEMPLATE_ID) {
            accountChanges().onRecord(event);
        } else if (type == RunOpenedDecoder.TEMPLATE_ID) {
            opened = event.time();
        }
    }

    public void onMarketData(Event event) {
        final WatchedInstrument instrument = byStream[event.stream()];
        final int type = event.type();
        overdrafts.touch(instrument);
        if (type == BarDecoder.TEMPLATE_ID) {
            VolumeCheck.onBar(instrument, event);
        } else if (type == SplitDecoder.TEMPLATE_ID || type == DividendDecoder.TEMPLATE_ID) {
            return;
        }
        dataEnded.onData(instrument, event.time());
    }

    public void onFill(Event execution, OrderState order, long quantity, long price, long fee) {
        final WatchedInstrument instrument = byStream[order.position().stream()];
        final long venueTime = execution.longAt(ExecutionDecoder.sourceTimeEncodingOffset());
        VolumeCheck.onFill(instrument, venueTime);
        // A fill at the closing price may be reported after the close.
        if (order.type() != OrderType.MARKET_ON_CLOSE) {
            sessions.onFill(instrument, venueTime);
        }
        overdrafts.onFill(instrument, execution.time(), order.side().sign() * quantity, price, fee);
    }

    public void onInterval(long time) {
        dataEnded.onInterval(time);
    }

    /** The account has been marked, on this date of the run. */
    public void onPoint(long time, long date, boolean equityIsGone) {
        if (date != lastDate) {
            dateBefore = lastDate;
            lastDate = date;
        }
        if (equityIsGone && !ruined) {
            ruins.add(1, time);
        }
        ruined = equityIsGone;
    }

    /** The account's warnings, and then the instruments' by kind. */
    public List<RunWarning> finish() {
        final List<RunWarning> warnings = new ArrayList<>();
        if (ruins.count() > 0) {
            warnings.add(ruins.toWarning(
                    "ruin",
                    null,
                    "Equity fell to zero or under, " + ruins.when() + ". A broker would have closed the account, so"
                            + " what follows could not have happened, and ratios of returns are undefined. Trade"
                            + " smaller, or raise account.cash."));
        }
        overdrafts.report(warnings);
        if (accountChanges != null) {
            accountChanges.report(account, precision.money(), warnings);
        }
        instruments.forEach(instrument -> rejections.report(instrument, warnings));
        warnings.addAll(warmUps);
        warnings.addAll(ended != null ? ended : dataEnded.find(instruments, lastDate, dateBefore));
        instruments.forEach(instrument -> VolumeCheck.report(instrument, warnings));
        instruments.forEach(instrument -> SessionCheck.report(instrument, warnings));
        instruments.forEach(instrument -> defaults.report(instrument, opened, warnings));
        return List.copyOf(warnings);
    }

    private AccountChangesCheck accountChanges() {
        if (accountChanges == null) {
            accountChanges = new AccountChangesCheck();
        }
        return accountChanges;
    }

    private void onWarmUpDelayed(WarmUpDelayedDecoder note) {
        final String symbol = byStream[note.stream()].symbol();
        final Occurrences delay = Occurrences.of(note.intervals(), note.since());
        warmUps.add(delay.toWarning(
                "warmUp",
                symbol,
                "The late start of " + symbol + " held back onNext for " + Figures.count(delay.count(), "interval")
                        + " after another instrument was ready, " + delay.when()
                        + ". Call waitForLateSeries(false) to trade the others meanwhile, or start the run later."));
    }
}
