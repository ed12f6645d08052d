package io.reprise.core.internal.instrument;

import io.reprise.api.Book;
import io.reprise.api.Instrument;
import io.reprise.core.spi.ledger.OrderBook;
import io.reprise.core.spi.ledger.PriceLadder;

/** An instrument's book in doubles, which is also its latest quote. */
public final class BookView implements Book {
    private final InstrumentView instrument;
    private long time;

    BookView(InstrumentView instrument) {
        this.instrument = instrument;
    }

    public void changedAt(long sourceTime) {
        time = sourceTime;
    }

    @Override
    public Instrument instrument() {
        return instrument;
    }

    @Override
    public long time() {
        return time;
    }

    @Override
    public double bid() {
        return bid(0);
    }

    @Override
    public double ask() {
        return ask(0);
    }

    @Override
    public double bidSize() {
        return bidSize(0);
    }

    @Override
    public double askSize() {
        return askSize(0);
    }

    @Override
    public double mid() {
        return instrument.prices().toDouble(book().mid());
    }

    @Override
    public int bidLevels() {
        return book().bids().depth();
    }

    @Override
    public int askLevels() {
        return book().asks().depth();
    }

    @Override
    public double bid(int level) {
        return price(book().bids(), level);
    }

    @Override
    public double ask(int level) {
        return price(book().asks(), level);
    }

    @Override
    public double bidSize(int level) {
        return size(book().bids(), level);
    }

    @Override
    public double askSize(int level) {
        return size(book().asks(), level);
    }

    @Override
    public String toString() {
        return instrument + " " + bid() + " / " + ask();
    }

    private OrderBook book() {
        return instrument.ledgerPosition().book();
    }

    private double price(PriceLadder side, int level) {
        return level >= side.depth() ? Double.NaN : instrument.prices().toDouble(side.price(level));
    }

    private double size(PriceLadder side, int level) {
        final long size = level >= side.depth() ? 0 : side.size(level);
        return size == PriceLadder.UNLIMITED
                ? Double.POSITIVE_INFINITY
                : instrument.quantities().toDouble(size);
    }
}
