package io.reprise.live.internal.engine;

import static java.util.Objects.requireNonNull;

import io.reprise.codecs.Bool;
import io.reprise.codecs.OrderInheritedEncoder;
import io.reprise.codecs.TakeOverCompletedEncoder;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.ledger.InheritedRecords;
import io.reprise.core.spi.ledger.OrderStore;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import io.reprise.live.Holdings;
import io.reprise.live.OpenOrder;
import io.reprise.live.internal.feed.LiveMessages;
import io.reprise.live.internal.money.Balances;
import io.reprise.live.internal.money.VenueAssets;
import io.reprise.live.internal.venue.OpeningAccount;
import io.reprise.live.internal.venue.PlatformLink;
import io.reprise.live.internal.venue.Route;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What a new run does with the positions and the orders that it finds at its venues: takes them, shares with them, or refuses. */
final class Adoption {
    private final RunSettings runSettings;
    private final SessionSettings settings;
    private final List<PlatformLink> links;
    private final List<OpeningAccount> accounts;

    /** By platform: the positions that no instrument of the run has been found for. */
    private final List<List<Holdings.Holding>> left = new ArrayList<>();

    /** By platform: what was found in an account that the run then shares. */
    private final Map<Integer, String> found = new TreeMap<>();

    Adoption(
            RunSettings runSettings,
            SessionSettings settings,
            List<PlatformLink> links,
            List<OpeningAccount> accounts) {
        this.runSettings = runSettings;
        this.settings = settings;
        this.links = links;
        this.accounts = accounts;
        for (OpeningAccount account : accounts) {
            final Holdings holdings = account.holdings();
            left.add(new ArrayList<>(holdings == null ? List.of() : holdings.positions()));
        }
    }

    /** The sum of what the venues say, or null if none does. */
    @Nullable
    BigDecimal cash(String currency) {
        return accounts.stream()
                .map(account -> account.cash(currency))
                .filter(Objects::nonNull)
                .reduce(BigDecimal::add)
                .orElse(null);
    }

    /** Deals with the positions in the instruments that the run has so far. */
    void takePositions(RunState run) {
        for (PlatformLink link : links) {
            final Map<String, Integer> streams = tradedAt(link, run);
            for (Holdings.Holding held : List.copyOf(left.get(link.index))) {
                final Integer stream = streams.get(held.symbol());
                if (stream == null) {
                    continue;
                }
                left.get(link.index).remove(held);
                take(run, link, stream, held, held.symbol());
            }
            final Balances balances = accounts.get(link.index).balances();
            if (balances != null) {
                takeBalances(run, link, balances);
            }
        }
    }

    /** Comes once the run has all its instruments. */
    void warnOfTheRest(RunState run) {
        links.forEach(link -> left.get(link.index)
                .forEach(held -> run.sequencer()
                        .warn(link.label("the account holds " + held.symbol() + ", which this run leaves alone"))));
    }

    /** Comes after {@code onPrepare}. It deals with the orders, and journals for each venue whether its account is shared. */
    void takeOrders(RunState run) {
        final long before = run.processor().ledger().orders().lastId();
        for (PlatformLink link : links) {
            final Map<String, Integer> streams = tradedAt(link, run);
            for (OpenOrder order : accounts.get(link.index).orders()) {
                final Integer stream = streams.get(order.symbol());
                if (stream == null) {
                    continue;
                }
                if (!order.run().isEmpty()) {
                    if (takes(link, "has the order " + order.id() + " of an earlier run", "cancel it")) {
                        adopt(run, link, stream, order);
                    }
                } else if (link.permitsSharing() && !runSettings.adopt()) {
                    found.putIfAbsent(link.index, "has the order " + order.id());
                }
            }
            noteSharing(run, link);
        }
        if (run.processor().ledger().orders().lastId() > before) {
            // The strategy learns of the orders as a successor does, in onTakeOver.
            run.sequencer()
                    .input(EventWriter.encode(new TakeOverCompletedEncoder(), out -> out.stateJson("null"), "null"));
        }
    }

    private void takeBalances(RunState run, PlatformLink link, Balances balances) {
        final VenueAssets assets = run.assetsAt(link.name());
        final List<Route> routes = run.routes();
        for (Position position : assets.positions()) {
            final Holdings.Holding held = balances.opening(
                    position, routes.get(position.stream()).orderSymbol(), assets, run.sequencer()::input);
            if (held != null) {
                take(run, link, position.stream(), held, position.baseAsset());
            }
        }
    }

    private void take(RunState run, PlatformLink link, int stream, Holdings.Holding held, String name) {
        if (held.quantity().signum() != 0
                && takes(link, "holds " + held.quantity().toPlainString() + " " + name, "close it")) {
            run.sequencer().input(LiveMessages.adopted(stream, held));
        }
    }

    private void noteSharing(RunState run, PlatformLink link) {
        if (link.isDataOnly() || runSettings.inheritance() != null) {
            return;
        }
        final String what = found.get(link.index);
        run.sequencer().note(RunVenues.sharing(link.index, settings.sharedAccount() || what != null));
        if (what != null) {
            run.sequencer()
                    .warn(
                            link.label(
                                    "the account " + what
                                            + ", so the run opens flat and goes on as on a shared account,"
                                            + " where positions are not compared; give --adopt to take over what is there, or --shared-account"));
        }
    }

    /** Whether the run takes something that it has found. */
    private boolean takes(PlatformLink link, String what, String remedy) {
        if (runSettings.adopt()) {
            return true;
        }
        if (!link.permitsSharing()) {
            throw new BadInputException(
                    link.label("the account " + what + "; give --adopt to have the strategy take that"
                            + " over, or --shared-account to leave it alone, or " + remedy + " first"));
        }
        found.putIfAbsent(link.index, what);
        return false;
    }

    private static void adopt(RunState run, PlatformLink link, int stream, OpenOrder earlier) {
        final OrderStore orders = run.processor().ledger().orders();
        final long id = orders.lastId() + 1;
        if (!link.platform().adopt(id, earlier)) {
            throw new BadInputException(link.label("the platform cannot take over the order " + earlier.id()
                    + " of an earlier run; cancel it first, or give --take-over with that run's folder"));
        }
        run.sequencer().note(RunVenues.adoption(link.index, id, earlier));
        run.sequencer().input(inherited(id, stream, earlier, run.clock().now()));
        RunOpener.requireNoFailure(run);
        run.sequencer().input(RequestStore.wrapped(InheritedRecords.newOrder(requireNonNull(orders.find(id)))));
    }

    private static Event inherited(long id, int stream, OpenOrder order, long time) {
        final EventWriter writer = new EventWriter();
        final OrderInheritedEncoder out = writer.begin(new OrderInheritedEncoder(), OrderInheritedEncoder.BLOCK_LENGTH);
        out.order(id).stream(stream).sentTime(time).expiry(Times.NEVER).accepted(Bool.TRUE);
        out.side(EnumCodes.SIDE.encode(order.side())).orderType(EnumCodes.ORDER_TYPE.encode(order.type()));
        out.timeInForce(EnumCodes.TIME_IN_FORCE.encode(order.timeInForce()));
        Decimals.put(out.quantity(), order.quantity());
        Decimals.put(out.filled(), order.filled());
        Decimals.put(out.limitPrice(), order.limitPrice());
        Decimals.put(out.stopPrice(), order.stopPrice());
        Decimals.put(out.trail(), null);
        Decimals.put(out.referencePrice(), null);
        final BigDecimal average = order.averagePrice() != null ? order.averagePrice() : order.limitPrice();
        out.averagePrice(average == null ? 0 : average.doubleValue());
        out.refusedRequestsCount(0);
        out.fillsCount(0);
        out.correctionsCount(0);
        return writer.finish(out.tag(""), time);
    }

    /** By the platform's symbol: the streams whose orders go to it. */
    private static Map<String, Integer> tradedAt(PlatformLink link, RunState run) {
        final Map<String, Integer> streams = new HashMap<>();
        final List<Route> routes = run.routes();
        for (int stream = 0; stream < routes.size(); stream++) {
            if (run.streams().get(stream).tradable()
                    && routes.get(stream).orderVenue().equals(link.name())) {
                streams.put(routes.get(stream).orderSymbol(), stream);
            }
        }
        return streams;
    }
}
