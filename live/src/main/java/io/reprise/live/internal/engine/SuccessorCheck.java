package io.reprise.live.internal.engine;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.config.Terms;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.ledger.Position;
import io.reprise.live.internal.venue.Route;
import java.util.List;

/** Refuses a successor for which its predecessor's positions or orders would mean something else. */
final class SuccessorCheck {
    private SuccessorCheck() {}

    /** @param keepsSubscription whether the platform can only go on with the very streams that it had */
    static void require(RunState old, RunState run, boolean keepsSubscription) {
        if (old.isLockstep() != run.isLockstep()) {
            throw refusal("ran " + (old.isLockstep() ? "in" : "out of")
                    + " lockstep, and this platform is the other way; connect to the one that it began with");
        }
        if (keepsSubscription && !symbolsOf(old).equals(symbolsOf(run))) {
            throw refusal("has " + symbolsOf(old).stream().limit(20).toList()
                    + ", and the server is too old to change that; keep those symbols, in that order");
        }
        final String currency = old.header.config().account().currency();
        if (!currency.equals(run.header.config().account().currency())) {
            throw refusal("keeps its account in " + currency + "; give account.currency the same value");
        }
        final List<String> symbols = symbolsOf(run);
        for (Position held : old.processor().ledger().account().positions()) {
            if (held.quantity() == 0 && held.oldestOrder() == null) {
                continue;
            }
            final String symbol = held.terms().symbol();
            final String what = (held.quantity() != 0 ? "has a position in " : "has a working order in ") + symbol;
            final int stream = symbols.indexOf(symbol);
            if (stream < 0 || !run.streams().get(stream).tradable()) {
                throw refusal(what + ", which this run would not trade; add --symbol " + symbol);
            }
            final Route was = old.venues.routeOf(held.stream(), symbol);
            final Route is = run.venues.routeOf(stream, symbol);
            if (!was.orderVenue().equals(is.orderVenue()) || !was.orderSymbol().equals(is.orderSymbol())) {
                throw refusal(what + " at " + was.orderVenue() + ", and this run would send its orders elsewhere;"
                        + " keep that --route as it was");
            }
            if (!isSameContract(
                    held.terms(),
                    run.processor().ledger().account().position(stream).terms())) {
                throw refusal(what + ", whose multiplier, currency or use of margin this configuration changes;"
                        + " keep those as they were");
            }
        }
    }

    private static boolean isSameContract(Terms a, Terms b) {
        return a.contract().multiplier().compareTo(b.contract().multiplier()) == 0
                && a.currency().equals(b.currency())
                && a.isMargined() == b.isMargined();
    }

    private static List<String> symbolsOf(RunState run) {
        return run.streams().stream().map(StreamInfo::symbol).toList();
    }

    private static BadInputException refusal(String problem) {
        return new BadInputException("the run that is to be taken over " + problem);
    }
}
