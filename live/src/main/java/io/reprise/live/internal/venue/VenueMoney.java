package io.reprise.live.internal.venue;

import static java.util.Objects.requireNonNull;

import io.reprise.codecs.CashReportedDecoder;
import io.reprise.codecs.SessionChangedDecoder;
import io.reprise.codecs.SplitEncoder;
import io.reprise.codecs.SplitReportedDecoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.ledger.Account;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.time.Times;
import io.reprise.live.Holdings;
import io.reprise.live.internal.engine.RunState;
import io.reprise.live.internal.money.Activities;
import io.reprise.live.internal.money.Balances;
import io.reprise.live.internal.money.CashValuation;
import io.reprise.live.internal.money.FeeValuation;
import io.reprise.live.internal.money.MoneyMessages;
import io.reprise.live.internal.money.OfferedTerms;
import io.reprise.live.internal.money.VenueAssets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Journals what one platform says of terms, sessions, fees and the changes of its account that no order made. */
public final class VenueMoney {
    /** The instruments that are traded here, by the platform's symbols. */
    private final Map<String, Position> bySymbol = new HashMap<>();

    private final RunState run;
    private final PlatformLink link;
    private final VenueStreams streams;
    private final VenueAssets assets;
    private final Account account;

    VenueMoney(RunState run, PlatformLink link, VenueStreams streams) {
        this.run = run;
        this.link = link;
        this.streams = streams;
        account = run.processor().ledger().account();
        assets = new VenueAssets(account, streams.traded());
        streams.traded().forEach(position -> bySymbol.put(streams.symbolOf(position.stream()), position));
    }

    /** Journals the terms that the platform has just stated for one of its symbols, unless the run has them. */
    public void onTerms(String symbol) {
        final Position position = bySymbol.get(symbol);
        final Event change =
                position == null ? null : OfferedTerms.change(requireNonNull(link.terms.of(symbol)), position);
        if (change != null) {
            run.input(change);
        }
    }

    /** The session of the venue that takes an instrument's orders counts, and not that of one which only gives its data. */
    void onSession(Event session) {
        final SessionChangedDecoder in = session.as(new SessionChangedDecoder());
        final Position position = account.position(streams.toRun(in.stream()));
        if (bySymbol.containsKey(streams.symbolOf(position.stream()))
                && (position.sessionOpen() != in.openTime() || position.sessionClose() != in.closeTime())) {
            run.input(MoneyMessages.session(position.stream(), in.openTime(), in.closeTime()));
        }
    }

    /** Whether the venue's session has been open for less than this long, or is closed. */
    boolean isOutOfSession(int own, long now, long margin) {
        final Position position = account.position(streams.toRun(own));
        return position.hasVenueSession()
                && (now < Times.plus(position.sessionOpen(), margin) || now >= position.sessionClose());
    }

    /** Journals the fee, if it is in another asset, and gives the fill's {@code Execution}, which must be booked next. */
    Event onFill(Event fill) {
        final List<Event> records =
                FeeValuation.records(fill, run.processor().ledger().orders(), assets);
        if (records.size() > 1) {
            run.input(records.get(0));
        }
        return records.get(records.size() - 1);
    }

    Holdings positionsOf(Event balances) {
        return new Balances(balances).asPositions(assets, position -> streams.symbolOf(position.stream()));
    }

    void onCash(Event reported) {
        final CashReportedDecoder in = reported.as(new CashReportedDecoder());
        // Two venues may use the same name.
        final long activity = in.activity() ^ ((long) link.index << (Long.SIZE - Byte.SIZE));
        if (run.activities().isNew(activity, in.sourceTime())) {
            run.input(CashValuation.record(
                    reported,
                    activity,
                    assets,
                    bySymbol::get,
                    run.venues.isShared(link.index),
                    text -> run.sequencer().warn(link.label(text))));
        }
    }

    /** The {@code Split} that is to be journaled as market data, or null if the run has had it, or the instrument's orders go elsewhere. */
    public @Nullable Event onSplit(Event reported) {
        final SplitReportedDecoder in = reported.as(new SplitReportedDecoder());
        final int stream = streams.toRun(in.stream());
        final long time = in.sourceTime();
        // Two platforms may report one split, each with a time of its own.
        if (!streams.isTraded(account.position(stream))
                || !run.activities()
                        .isNew(Activities.nameOfSplit(run.streams().get(stream).symbol(), time), time)) {
            return null;
        }
        return EventWriter.encode(
                        new SplitEncoder(),
                        out -> out.stream(stream)
                                .sourceTime(time)
                                .newShares(in.newShares())
                                .oldShares(in.oldShares()))
                .time(time);
    }
}
