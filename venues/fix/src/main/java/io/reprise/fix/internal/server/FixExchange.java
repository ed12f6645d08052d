package io.reprise.fix.internal.server;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.time.Times;
import io.reprise.fix.internal.FixFields;
import io.reprise.fix.internal.SessionConfig;
import io.reprise.live.Holdings;
import io.reprise.live.internal.server.Broker;
import io.reprise.live.internal.server.FillsFile;
import io.reprise.live.spi.ServerSettings;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import quickfix.Message;
import quickfix.field.MsgType;

/** Plays the data from the first subscription on, and takes requests in between. The venue keeps the data's time. */
public final class FixExchange implements AutoCloseable {
    private static final long MAX_WAIT = Times.SECOND / 20;

    private final ServerSettings setup;
    private final FixAcceptor acceptor;
    private final Cursor data;
    private final MarketDataPublisher publisher;
    private @Nullable Event next;
    private long now;
    private long dueAt;
    private long reports;
    private boolean over;

    public FixExchange(List<SessionConfig> sessions, ServerSettings setup) {
        this.setup = setup;
        acceptor = new FixAcceptor(sessions, setup.log());
        publisher =
                new MarketDataPublisher(setup.data().streams(), setup.config().precision());
        data = setup.data().open(Times.DAWN);
        final Event first = data.next();
        if (first == null) {
            data.close();
            throw new BadInputException("there is no data to serve; check the files given with --data");
        }
        next = first;
        now = first.startTime();
    }

    /** Gives the ports. */
    public List<Integer> listen() {
        return acceptor.open();
    }

    public Holdings run(Runnable onReady, BooleanSupplier stopping) {
        try (FillsFile fills = new FillsFile(setup.folder())) {
            final Broker broker =
                    new Broker(setup, new Holdings(setup.config().account().cash(), List.of()), fills);
            final Blotter blotter = new Blotter(broker, setup.data().streams());
            onReady.run();
            try {
                while (!over && !stopping.getAsBoolean()) {
                    step(broker, blotter, fills);
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
            return broker.holdings();
        }
    }

    @Override
    public void close() {
        try (data) {
            acceptor.close();
        }
    }

    private void step(Broker broker, Blotter blotter, FillsFile fills) throws InterruptedException {
        final boolean playing = publisher.hasBegun() && next != null;
        final FixAcceptor.Arrival arrival =
                acceptor.poll(playing ? Math.min(MAX_WAIT, dueAt - System.nanoTime()) : MAX_WAIT);
        if (arrival != null) {
            receive(arrival, blotter);
        } else if (playing && dueAt - System.nanoTime() <= 0) {
            final Event record = Objects.requireNonNull(next);
            now = record.time();
            broker.venue().onMarketData(record);
            report(broker, blotter, fills);
            broker.book(record);
            publisher.publish(record);
            advance();
        }
        report(broker, blotter, fills);
    }

    private void receive(FixAcceptor.Arrival arrival, Blotter blotter) {
        final Message message = arrival.message();
        if (message == null) {
            publisher.drop(arrival.session());
        } else if (FixFields.type(message).equals(MsgType.LOGOUT)) {
            over = next == null;
        } else if (FixFields.type(message).equals(MsgType.MARKET_DATA_REQUEST)) {
            dueAt = publisher.hasBegun() ? dueAt : System.nanoTime() + MAX_WAIT;
            publisher.request(arrival.session(), message, now);
        } else {
            blotter.request(arrival.session(), message, now);
        }
    }

    private void advance() {
        final Event record = data.next();
        next = record;
        if (record == null) {
            publisher.end();
            return;
        }
        final double pause = setup.rate() > 0 ? Times.SECOND / setup.rate() : (record.time() - now) / setup.speed();
        dueAt = Math.max(dueAt, System.nanoTime() - MAX_WAIT) + (long) Math.min(pause, 365.0 * Times.DAY);
    }

    /** Once the data has ended its time stands still, so the latency of an answer is not waited for. */
    private void report(Broker broker, Blotter blotter, FillsFile fills) {
        if (next == null) {
            broker.venue().endData();
        }
        final long until =
                next == null ? Times.plus(now, setup.config().simulator().latency() * 2) : now;
        for (Event report = broker.venue().poll(until);
                report != null;
                report = broker.venue().poll(until)) {
            fills.at(++reports, report.time());
            broker.book(report);
            blotter.report(report);
        }
    }
}
