package io.reprise.live.internal.venue;

import io.reprise.core.BadInputException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides, for a new run, which platform gives each symbol's data and which takes its orders. */
public final class Routing {
    private final List<String> venues;
    private final List<String> symbols;
    private final Map<String, Route> routes = new LinkedHashMap<>();
    private final Set<String> dataOnly = new HashSet<>();

    /**
     * @param symbols those that the caller named
     * @param inherited the routes of a run that is taken over, which stand unless the caller has set another
     */
    public Routing(Platforms platforms, List<String> symbols, List<Route> inherited) {
        venues = List.copyOf(platforms.byName().keySet());
        this.symbols = symbols.stream().distinct().toList();
        inherited.forEach(route -> routes.put(route.symbol(), route));
        platforms.routes().forEach(route -> routes.put(route.symbol(), route));
        final List<Route> known = Stream.concat(
                        routes.values().stream(), symbols.stream().map(this::stated))
                .filter(Objects::nonNull)
                .toList();
        known.forEach(route -> dataOnly.add(route.dataVenue()));
        known.forEach(route -> dataOnly.remove(route.orderVenue()));
    }

    /** Whether routes take data from a platform, and nothing sends it orders. */
    public boolean isDataOnly(String venue) {
        return dataOnly.contains(venue);
    }

    /** The symbols that the run may want of a platform, as far as is known before any has connected. */
    public List<String> symbolsAt(String venue) {

        final List<String> wanted = new ArrayList<>();
        for (String symbol : symbols.isEmpty() && isDataOnly(venue) ? routes.keySet() : symbols) {
            final Route route = stated(symbol);
            final String listed = route != null ? route.symbolAt(venue) : isDataOnly(venue) ? null : symbol;
            if (listed != null) {
                wanted.add(listed);
            }
        }
        return wanted;
    }

    /**
     * The routes of the symbols that were named or, if none was, of all that is offered. A symbol that several platforms
     * offer is then an instrument for each, as {@code NAME:SYMBOL}.
     */
    public List<Route> supplied(List<PlatformLink> links) {
        if (!symbols.isEmpty()) {
            return symbols.stream().map(symbol -> find(symbol, links)).toList();
        }
        final List<Route> all = new ArrayList<>(routes.values());
        for (PlatformLink link : links) {
            if (isDataOnly(link.name())) {
                continue;
            }
            for (String listed : link.offered().keySet()) {
                if (routes.values().stream().noneMatch(route -> listed.equals(route.symbolAt(link.name())))) {
                    final boolean plain = !routes.containsKey(listed)
                            && offering(listed, links).size() == 1;
                    all.add(Route.at(plain ? listed : link.name() + ":" + listed, link.name(), listed));
                }
            }
        }
        return all;
    }

    /** @throws BadInputException if no platform offers it, or several do */
    public Route find(String symbol, List<PlatformLink> links) {
        final Route route = stated(symbol);
        if (route != null) {
            return route;
        }
        final List<String> offering = links.size() == 1 ? venues : offering(symbol, links);
        if (offering.size() == 1) {
            return Route.at(symbol, offering.get(0), symbol);
        }
        throw new BadInputException(
                offering.isEmpty()
                        ? "no platform that takes orders offers " + symbol + "; check the symbol, or give it a --route"
                        : symbol + " is offered by " + String.join(" and ", offering) + "; name one, as in "
                                + offering.get(0) + ":" + symbol + ", or give it a --route");
    }

    /** The route that was set for a symbol, or that its name says; else null. */
    private @Nullable Route stated(String symbol) {
        final String[] parts = symbol.split(":", 2);
        final boolean qualified = venues.size() > 1 && parts.length == 2 && venues.contains(parts[0]);
        return qualified && !routes.containsKey(symbol) ? Route.at(symbol, parts[0], parts[1]) : routes.get(symbol);
    }

    private List<String> offering(String listed, List<PlatformLink> links) {
        return links.stream()
                .filter(link -> !isDataOnly(link.name()) && link.offered().containsKey(listed))
                .map(link -> link.name())
                .toList();
    }
}
