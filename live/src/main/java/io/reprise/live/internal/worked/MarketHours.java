package io.reprise.live.internal.worked;

import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.DividendDecoder;
import io.reprise.codecs.SplitDecoder;
import io.reprise.core.spi.config.Terms;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.ledger.Account;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.time.Times;
import io.reprise.core.spi.time.TradingDays;
import java.util.BitSet;
import org.agrona.collections.LongArrayList;

/** Tells from an instrument's data on which days it trades, since the engine has no calendar of holidays. */
final class MarketHours {
    /** By stream: the engine time of its latest data. */
    private final LongArrayList latest = new LongArrayList();

    /** The streams that have had a daily bar for a Saturday or a Sunday. */
    private final BitSet openAtWeekends = new BitSet();

    private final Account account;

    MarketHours(Account account) {
        this.account = account;
    }

    void onStreamDefined() {
        latest.addLong(Times.EARLIEST);
    }

    void onData(Event data) {
        if (data.type() == SplitDecoder.TEMPLATE_ID || data.type() == DividendDecoder.TEMPLATE_ID) {
            return;
        }
        latest.setLong(data.stream(), data.time());
        if (data.type() == BarDecoder.TEMPLATE_ID) {
            final Terms terms = account.position(data.stream()).terms();
            if (terms.info().interval() == Times.DAY && isWeekend(terms.days().dateOf(data.sourceTime() - 1))) {
                openAtWeekends.set(data.stream());
            }
        }
    }

    void onSplit(int stream) {
        latest.setLong(stream, Times.EARLIEST);
    }

    /** Whether a stream has had data, since its latest split if it has had one. */
    boolean hasData(int stream) {
        return latest.getLong(stream) != Times.EARLIEST;
    }

    /** The close that a market-on-close order is for, or {@link Times#NEVER} until data, or the venue, shows a session under way. */
    long closeFor(OrderState order) {
        if (order.position().hasVenueSession()) {
            return Times.NEVER;
        }
        final int stream = order.position().stream();
        final Terms terms = order.position().terms();
        final TradingDays days = terms.days();
        if (hasOnlyDailyBars(terms.info())) {
            // Such a bar comes after its close, too late to show that the day was a trading day.
            long date = days.dateOf(order.time());
            while (days.close(date) <= order.time() || (isWeekend(date) && !openAtWeekends.get(stream))) {
                date++;
            }
            return days.close(date);
        }
        final long time = latest.getLong(stream);
        if (time == Times.EARLIEST) {
            return Times.NEVER;
        }
        final long date = days.dateOf(time);
        return days.open(date) <= time && Math.max(time, order.time()) < days.close(date)
                ? days.close(date)
                : Times.NEVER;
    }

    private static boolean hasOnlyDailyBars(StreamInfo info) {
        return info.isDaily()
                && !info.has(StreamInfo.Content.QUOTES)
                && !info.has(StreamInfo.Content.TRADES)
                && !info.has(StreamInfo.Content.DEPTH);
    }

    /** Day 0 was a Thursday. */
    private static boolean isWeekend(long date) {
        return Math.floorMod(date + 3, 7) >= 5;
    }
}
