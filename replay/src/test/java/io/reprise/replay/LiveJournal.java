package io.reprise.replay;

import io.reprise.api.Json;
import io.reprise.codecs.DividendEncoder;
import io.reprise.codecs.ExecutionEncoder;
import io.reprise.codecs.ModeCode;
import io.reprise.codecs.NewOrderEncoder;
import io.reprise.codecs.SideCode;
import io.reprise.codecs.SplitEncoder;
import io.reprise.codecs.TradeEncoder;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import io.reprise.journal.spi.JournalWriter;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Set;

/** Writes the journal of a live run by hand: any records, at any engine times. It runs no strategy. */
final class LiveJournal implements AutoCloseable {
    static final long OPENING = Times.parseFrom("2024-01-02T14:30:00Z");

    private final EventWriter writer = new EventWriter();
    private final JournalWriter journal;
    private long sequence;
    private long now = OPENING;
    private long orders;

    LiveJournal(Path run, String config, StreamInfo.Content content, String... symbols) {
        journal = JournalWriter.create(run, JournalWriter.BATCHED);
        append(new RunHeader(
                        ModeCode.LIVE,
                        "gone",
                        "Gone",
                        "",
                        Json.parse("{}"),
                        Config.parse(Json.parse(config)),
                        0,
                        0,
                        "",
                        "")
                .encode(now));
        for (int i = 0; i < symbols.length; i++) {
            append(new StreamInfo(symbols[i], true, Set.of(content), 0, ZoneOffset.UTC, List.of(), "test")
                    .encode(i, now));
        }
    }

    /** Sets engine time, in seconds from the opening. */
    LiveJournal at(long seconds) {
        now = OPENING + seconds * Times.SECOND;
        return this;
    }

    LiveJournal trade(int stream, long sourceSeconds, double price) {
        return append(tradeOf(stream, sourceSeconds, price));
    }

    LiveJournal trades(int stream, long count) {
        final Event trade = tradeOf(stream, 0, 100);
        for (long i = 0; i < count; i++) {
            append(trade);
        }
        return this;
    }

    private Event tradeOf(int stream, long sourceSeconds, double price) {
        final TradeEncoder trade =
                writer.begin(new TradeEncoder()).stream(stream).sourceTime(OPENING + sourceSeconds * Times.SECOND);
        Decimals.put(trade.price(), BigDecimal.valueOf(price));
        Decimals.put(trade.size(), BigDecimal.TEN);
        return writer.finish(trade, now);
    }

    LiveJournal dividend(int stream, double amount) {
        final DividendEncoder dividend =
                writer.begin(new DividendEncoder()).stream(stream).sourceTime(now);
        Decimals.put(dividend.amount(), BigDecimal.valueOf(amount));
        return append(writer.finish(dividend, now));
    }

    /** A market order, which sells if the quantity is negative. Gives its id. */
    long order(int stream, double quantity) {
        final NewOrderEncoder order = writer.begin(new NewOrderEncoder()).order(++orders).stream(stream)
                .side(quantity > 0 ? SideCode.BUY : SideCode.SELL);
        Decimals.put(order.quantity(), BigDecimal.valueOf(Math.abs(quantity)));
        Decimals.put(order.limitPrice(), null);
        Decimals.put(order.stopPrice(), null);
        Decimals.put(order.trail(), null);
        append(writer.finish(order.tag(""), now));
        return orders;
    }

    LiveJournal fill(long order, double quantity, double price, double fee) {
        final ExecutionEncoder fill =
                writer.begin(new ExecutionEncoder()).order(order).execution(sequence);
        Decimals.put(fill.quantity(), BigDecimal.valueOf(quantity));
        Decimals.put(fill.price(), BigDecimal.valueOf(price));
        Decimals.put(fill.fee(), BigDecimal.valueOf(fee));
        return append(writer.finish(fill, now));
    }

    LiveJournal split(int stream, long newShares) {
        return split(stream, newShares, 1);
    }

    LiveJournal split(int stream, long newShares, long oldShares) {
        final SplitEncoder split =
                writer.begin(new SplitEncoder()).stream(stream).sourceTime(now);
        return append(writer.finish(split.newShares(newShares).oldShares(oldShares), now));
    }

    /** Leaves the journal as a killed run does, with no end record. */
    @Override
    public void close() {
        journal.close();
    }

    private LiveJournal append(Event event) {
        journal.append(event.sequence(++sequence));
        return this;
    }
}
