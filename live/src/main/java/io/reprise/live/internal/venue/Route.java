package io.reprise.live.internal.venue;

import org.jspecify.annotations.Nullable;

/** Where one of a run's symbols takes its data from and sends its orders to, and what each platform calls it. */
public record Route(String symbol, String dataVenue, String dataSymbol, String orderVenue, String orderSymbol) {
    /** A symbol whose data and orders are at one platform. */
    public static Route at(String symbol, String venue, String listed) {
        return new Route(symbol, venue, listed, venue, listed);
    }

    /** Each of {@code data} and {@code orders} is a platform's name, or {@code NAME:SYMBOL} if it has another symbol. */
    public static Route parse(String symbol, String data, String orders) {
        final String[] from = data.split(":", 2);
        final String[] to = orders.split(":", 2);
        return new Route(symbol, from[0], from.length > 1 ? from[1] : symbol, to[0], to.length > 1 ? to[1] : symbol);
    }

    /** Its symbol at a platform, or null if it does not use that one. */
    public @Nullable String symbolAt(String venue) {
        return orderVenue.equals(venue) ? orderSymbol : dataVenue.equals(venue) ? dataSymbol : null;
    }
}
