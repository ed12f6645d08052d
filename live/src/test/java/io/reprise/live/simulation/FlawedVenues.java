package io.reprise.live.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Json;
import io.reprise.api.TradingStatus;
import io.reprise.codecs.CancelOrderDecoder;
import io.reprise.codecs.CancelRepeatedDecoder;
import io.reprise.codecs.PhaseCode;
import io.reprise.codecs.ReplaceOrderDecoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.time.Times;
import io.reprise.live.Platform;
import io.reprise.live.internal.engine.LiveEngine;
import io.reprise.live.internal.engine.LiveSession;
import io.reprise.live.internal.engine.RequestStore;
import io.reprise.live.internal.engine.RunState;
import io.reprise.live.internal.venue.ConnectionState;
import io.reprise.live.internal.venue.Platforms;
import io.reprise.live.internal.venue.Route;
import io.reprise.live.simulation.Tally.Count;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;

/**
 * One or two venues with {@link Flaws}. When the storm is over it has the strategy fall quiet, and requires the run to come to
 * rest in agreement with each venue, or with the instrument stopped and an alarm. Then it accepts what differs, and ends the run.
 */
final class FlawedVenues implements VenueEnvironment {
    /** A state counts as rest once it has lasted for more than a round of reconciliation. */
    private static final long REST = 3 * Times.SECOND;

    private static final long PATIENCE = 90 * Times.SECOND;

    private final Map<String, UnreliablePlatformEnvironment> venues = new LinkedHashMap<>();
    private final List<Route> routes = new ArrayList<>();
    private final FaultSimulation simulation;
    private final Random random;
    private final boolean sound;

    private Stage stage = Stage.STORM;
    private List<Route> instruments = List.of();
    private String down;
    private long stageBegan;
    private long goodSince;
    private long checkedAt;

    private enum Stage {
        STORM,
        /** One venue may stay away, which must hold up nothing at the other. */
        RESTING,
        ACCEPTING,
        ENDING
    }

    FlawedVenues(FaultSimulation simulation) {
        this.simulation = simulation;
        random = simulation.random();
        sound = random.nextInt(3) == 0;
        boolean shared = simulation.settings().sharedAccount();
        for (String name : random.nextBoolean() ? List.of("") : List.of("one", "two")) {
            venues.put(name, new UnreliablePlatformEnvironment(simulation, Flaws.choose(random, sound, shared)));
        }
        if (venues.size() > 1 && random.nextBoolean()) {
            routes.add(Route.parse("B", "one", "two"));
            routes.add(Route.parse("A", "two", "one"));
        }
        simulation.tally().add(Count.RUNS_WITH_TWO_VENUES, venues.size() - 1);
        simulation.tally().add(Count.SOUND_VENUES, sound ? 1 : 0);
        simulation.tally().add(Count.SHARED_ACCOUNTS, shared ? 1 : 0);
    }

    /** The order in which they are given does not matter once a run has begun. */
    @Override
    public Platforms platforms(SimulatedProcess process) {
        List<String> names = new ArrayList<>(venues.keySet());
        Collections.shuffle(names, random);
        Map<String, Platform> byName = new LinkedHashMap<>();
        names.forEach(name -> byName.put(name, venues.get(name).platform(process)));
        return new Platforms(byName, routes);
    }

    @Override
    public boolean isSound() {
        return sound;
    }

    @Override
    public void stepPlatform() {
        venues.values().forEach(UnreliablePlatformEnvironment::stepPlatform);
    }

    @Override
    public void stepVenue() {
        venues.values().forEach(UnreliablePlatformEnvironment::stepVenue);
        if (simulation.isStormy() && venues.size() > 1 && random.nextInt(200) == 0) {
            venues.get(random.nextBoolean() ? "one" : "two").dropConnection();
        }
        LiveEngine engine = simulation.openEngine();
        if (!simulation.isStormy()
                && engine != null
                && !engine.endRequest().isMade()
                && simulation.ticks() - checkedAt > REST / 10) {
            checkedAt = simulation.ticks();
            watch(engine);
        }
    }

    @Override
    public void dropConnection() {
        venues.values().forEach(UnreliablePlatformEnvironment::dropConnection);
    }

    @Override
    public List<Long> arrivals() {
        return venues.values().stream()
                .flatMap(venue -> venue.arrivals().stream())
                .toList();
    }

    @Override
    public List<String> fills() {
        return venues.values().stream().flatMap(venue -> venue.fills().stream()).toList();
    }

    @Override
    public Map<String, Double> positions() {
        Map<String, Double> positions = new TreeMap<>();
        instruments.forEach(route -> positions.put(route.symbol(), positionAtVenue(route)));
        positions.values().removeIf(quantity -> quantity == 0);
        return positions;
    }

    @Override
    public List<Long> working() {
        return venues.values().stream()
                .flatMap(venue -> venue.working().stream())
                .toList();
    }

    @Override
    public void audit(List<Event> journal) {
        assertThat(stage).as("how far the run came").isEqualTo(Stage.ENDING);
        simulation
                .tally()
                .add(
                        Count.CANCELS_REPEATED,
                        simulation
                                .records()
                                .filter(record -> record.type() == CancelRepeatedDecoder.TEMPLATE_ID)
                                .count());
    }

    private void watch(LiveEngine engine) {
        RunState run = engine.session().run();
        if (stage == Stage.STORM) {
            // A successor whose instruments all differ has yet to go live.
            if (run.processor().isLive()
                    || engine.session().venues().connection() == ConnectionState.POSITIONS_DIFFER) {
                beginRest(engine);
            }
            return;
        }
        Json status = engine.session().venues().toJson(100);
        String problem = problemOf(run, status);
        if (!problem.isEmpty()) {
            goodSince = simulation.ticks();
            assertThat(simulation.ticks() - stageBegan)
                    .withFailMessage("while %s: %s, with %s", stage, problem, status)
                    .isLessThan(PATIENCE);
            if (stage == Stage.ACCEPTING
                    && !status.get("differences").elements().isEmpty()) {
                engine.instruct(LiveSession.RECONCILE_ACCEPTING);
            }
        } else if (simulation.ticks() - goodSince > REST) {
            onRest(engine, status);
        }
    }

    private void beginRest(LiveEngine engine) {
        engine.instruct("{\"message\": \"fall quiet\"}");
        instruments = engine.session().run().routes();
        if (venues.size() > 1 && engine.session().run().processor().isLive() && random.nextBoolean()) {
            down = random.nextBoolean() ? "one" : "two";
            venues.get(down).setDown(true);
            simulation.tally().add(Count.VENUES_DOWN_AT_REST);
        }
        enter(Stage.RESTING);
    }

    private void onRest(LiveEngine engine, Json status) {
        boolean mayHideEnds =
                venues.values().stream().anyMatch(venue -> venue.flaws().hidesEnds());
        int stopped = status.get("differences").elements().size();
        simulation.tally().add(Count.INSTRUMENTS_STOPPED, stopped);
        if (stage == Stage.RESTING && (stopped > 0 || down != null || mayHideEnds)) {
            if (down != null) {
                venues.get(down).setDown(false);
                down = null;
            }
            if (mayHideEnds) {
                engine.instruct("{\"do\": \"halt\"}");
            }
            enter(Stage.ACCEPTING);
        } else {
            engine.endRequest().stop();
            enter(Stage.ENDING);
        }
    }

    private void enter(Stage next) {
        stage = next;
        stageBegan = simulation.ticks();
        goodSince = stageBegan;
    }

    /** What keeps the run from being at rest, or nothing. Reports that are on their way are a reason only for a moment. */
    private String problemOf(RunState run, Json status) {
        Set<Long> wished = wishedCancels();
        for (int stream = 0; stream < instruments.size(); stream++) {
            Route route = instruments.get(stream);
            if (route.orderVenue().equals(down)) {
                continue;
            }
            List<Long> working = venues.get(route.orderVenue()).working();
            if (working.stream().anyMatch(wished::contains)) {
                return "a cancel is lost among " + working;
            }
            boolean hasAlarm = status.get("alarms").elements().stream()
                    .anyMatch(alarm -> alarm.get("text").asText().contains("not trading " + route.symbol() + ","));
            TradingStatus own = run.processor().ownStatus(stream);
            if (stage == Stage.RESTING && hasAlarm && own != TradingStatus.TRADING) {
                continue;
            }
            Position position = run.processor().ledger().account().position(stream);
            double ours = position.terms().precision().quantity().toDouble(position.quantity());
            if (ours != positionAtVenue(route) || hasAlarm) {
                return route.symbol() + " is " + ours + " here and " + positionAtVenue(route) + " there";
            }
            boolean hidden = stage == Stage.RESTING
                    && venues.get(route.orderVenue()).flaws().hidesEnds();
            for (OrderState order = position.oldestOrder(); order != null && !hidden; order = order.next()) {
                if (!run.worked.isHeld(order.id())
                        && (!working.contains(order.id()) || !order.isAccepted() || order.pendingReplace() != 0)) {
                    return "order " + order.id() + " is " + order.status() + " here, and the venue works " + working;
                }
            }
            if (!route.dataVenue().equals(down)
                    && (own != TradingStatus.TRADING || run.processor().phase() != PhaseCode.LIVE)) {
                return route.symbol() + " does not trade";
            }
        }
        return "";
    }

    /** The orders whose latest request in any journal is a cancel. */
    private Set<Long> wishedCancels() {
        Set<Long> wished = new HashSet<>();
        simulation.records().forEach(record -> {
            if (record.type() == CancelOrderDecoder.TEMPLATE_ID) {
                wished.add(RequestStore.orderOf(record));
            } else if (record.type() == ReplaceOrderDecoder.TEMPLATE_ID) {
                wished.remove(RequestStore.orderOf(record));
            }
        });
        return wished;
    }

    private double positionAtVenue(Route route) {
        UnreliablePlatformEnvironment venue = venues.get(route.orderVenue());
        return (simulation.settings().sharedAccount() ? venue.positions() : venue.account())
                .getOrDefault(route.orderSymbol(), 0.0);
    }
}
