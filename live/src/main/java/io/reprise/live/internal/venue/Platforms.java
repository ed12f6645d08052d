package io.reprise.live.internal.venue;

import io.reprise.core.BadInputException;
import io.reprise.live.Platform;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.agrona.CloseHelper;

/**
 * The platforms that a run was given, by name, and the routes that the caller set.
 *
 * @param byName in the order in which they were given. A run's only platform needs no name
 */
public record Platforms(Map<String, Platform> byName, List<Route> routes) implements AutoCloseable {
    public static Platforms of(Platform only) {
        return new Platforms(Map.of("", only), List.of());
    }

    /** @throws BadInputException if they do not go together */
    public void requireValid() {
        if (byName.size() > Long.SIZE) {
            throw new BadInputException("a run may have up to " + Long.SIZE + " platforms; split it into several runs");
        }
        if (byName.size() > 1 && byName.containsKey("")) {
            throw new BadInputException(
                    "each of a run's several platforms needs a name; write each as in --connect NAME=HOST:PORT");
        }
        for (Route route : routes) {
            for (String venue : List.of(route.dataVenue(), route.orderVenue())) {
                if (!byName.containsKey(venue)) {
                    throw new BadInputException("the route of " + route.symbol() + " names the platform " + venue
                            + ", and the run has " + byName.keySet() + "; write --route SYMBOL=DATA,ORDERS");
                }
            }
            if (route.dataVenue().equals(route.orderVenue())
                    && !route.dataSymbol().equals(route.orderSymbol())) {
                throw new BadInputException(
                        "the route of " + route.symbol() + " has two symbols at " + route.dataVenue() + "; give one");
            }
        }
    }

    /**
     * The same platforms under the names that a run's journal has for them, in that order.
     *
     * @throws BadInputException if they are not the ones that it has
     */
    public Platforms as(List<String> recorded) {
        final Map<String, Platform> ordered = new LinkedHashMap<>();
        if (recorded.size() == 1 && byName.size() == 1 && routes.isEmpty()) {
            ordered.put(recorded.get(0), byName.values().iterator().next());
        } else if (byName.keySet().equals(Set.copyOf(recorded))) {
            recorded.forEach(name -> ordered.put(name, byName.get(name)));
        } else {
            throw new BadInputException("the run began with "
                    + (recorded.size() == 1 ? "one platform" : "the platforms " + recorded)
                    + "; give the same, or begin a new run with --adopt");
        }
        return new Platforms(ordered, routes);
    }

    @Override
    public void close() {
        CloseHelper.closeAll(byName.values());
    }
}
