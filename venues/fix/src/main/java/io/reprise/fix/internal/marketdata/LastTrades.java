package io.reprise.fix.internal.marketdata;

import io.reprise.fix.internal.message.Fields;
import io.reprise.fix.internal.message.Tag;
import java.util.ArrayList;
import java.util.List;

/** An instrument's latest trades. Many venues put the last trade in every snapshot, where it is not a new one. */
final class LastTrades {
    private static final int MAX_KEPT = 100;

    private final List<Trade> seen = new ArrayList<>();
    private boolean begun;

    /** An id, a date or a time is empty if the venue gave none. */
    private record Trade(double price, double size, String id, String date, String time) {
        static Trade of(Fields entry) {
            return new Trade(
                    entry.number(Tag.MD_ENTRY_PX),
                    entry.number(Tag.MD_ENTRY_SIZE),
                    entry.text(Tag.MD_ENTRY_ID),
                    entry.text(Tag.MD_ENTRY_DATE),
                    entry.text(Tag.MD_ENTRY_TIME));
        }

        boolean isLike(Trade other) {
            return Double.compare(price, other.price) == 0
                    && Double.compare(size, other.size) == 0
                    && agree(id, other.id)
                    && agree(date, other.date)
                    && agree(time, other.time);
        }

        boolean isIdentified() {
            return !id.isEmpty() || !time.isEmpty();
        }

        private static boolean agree(String one, String other) {
            return one.isEmpty() || other.isEmpty() || one.equals(other);
        }
    }

    void onIncrement(Fields entry) {
        final Trade trade = Trade.of(entry);
        // Trades with no id or time cannot be told apart, so only the very last can be a repeat.
        seen.removeIf(earlier -> !earlier.isIdentified());
        seen.add(trade);
        if (seen.size() > MAX_KEPT) {
            seen.remove(0);
        }
    }

    /**
     * Returns those of a snapshot's trades that are new. The trades of the first snapshot were made before the subscription.
     *
     * @param alone whether the snapshot has nothing but trades, and so was sent because of one
     */
    List<Fields> onSnapshot(List<Fields> entries, boolean alone) {
        final List<Fields> fresh = new ArrayList<>();
        for (Fields entry : entries) {
            final Trade trade = Trade.of(entry);
            final Trade earlier =
                    seen.stream().filter(trade::isLike).findFirst().orElse(null);
            seen.remove(earlier);
            if (begun && (earlier == null || (alone && !trade.isIdentified()))) {
                fresh.add(entry);
            }
        }
        begun = true;
        if (!entries.isEmpty()) {
            seen.clear();
            entries.forEach(entry -> seen.add(Trade.of(entry)));
        }
        return fresh;
    }
}
