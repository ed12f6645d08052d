package io.reprise.fix.internal.server;

import io.reprise.codecs.StopDecoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.time.Times;
import io.reprise.fix.internal.FixFields;
import io.reprise.fix.internal.SessionConfig;
import io.reprise.live.Holdings;
import io.reprise.live.spi.ServerSettings;
import io.reprise.live.spi.SimulatedExchange;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import quickfix.Message;
import quickfix.field.MsgType;
import quickfix.field.SecurityStatusReqID;
import quickfix.field.SecurityTradingStatus;
import quickfix.field.Symbol;

/** Plays the data from the first subscription on, and takes the clients' requests in between. */
public final class FixExchange implements AutoCloseable {
    private static final long MAX_WAIT = Times.SECOND / 20;

    private final PositionReports positions = new PositionReports();
    private final FixAcceptor acceptor;
    private final MarketDataPublisher publisher;
    private final SimulatedExchange exchange;
    private final Blotter blotter;

    /** Data begins a moment after the first subscription, so that a client's other subscriptions can arrive. */
    private long startAt;

    private boolean over;

    private FixExchange(FixAcceptor acceptor, ServerSettings settings) {
        this.acceptor = acceptor;
        publisher = new MarketDataPublisher(
                settings.data().streams(), settings.config().precision());
        exchange = new SimulatedExchange(settings, this::publish);
        blotter = new Blotter(exchange, settings.data().streams());
    }

    /**
     * Serves until the data has ended and the client has logged out, and gives the account.
     *
     * @param onListening is given the ports, once clients can connect
     */
    public static Holdings serve(
            List<SessionConfig> sessions,
            ServerSettings settings,
            Consumer<List<Integer>> onListening,
            BooleanSupplier stopping) {
        settings.requireServable();
        try (FixAcceptor acceptor = new FixAcceptor(sessions, settings.log())) {
            final List<Integer> ports = acceptor.open();
            settings.createFolder();
            try (FixExchange server = new FixExchange(acceptor, settings)) {
                onListening.accept(ports);
                return server.run(stopping);
            }
        }
    }

    private Holdings run(BooleanSupplier stopping) {
        try {
            while (!over && !stopping.getAsBoolean()) {
                step();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return exchange.holdings();
    }

    @Override
    public void close() {
        exchange.close();
    }

    private void step() throws InterruptedException {
        final boolean playing = publisher.hasBegun() && !exchange.hasEnded();
        final long dueAt = exchange.dueAt() == 0 ? startAt : exchange.dueAt();
        final FixAcceptor.Arrival arrival =
                acceptor.poll(playing ? Math.min(MAX_WAIT, dueAt - System.nanoTime()) : MAX_WAIT);
        if (arrival != null) {
            receive(arrival);
        } else if (playing && dueAt - System.nanoTime() <= 0) {
            exchange.play();
        }
        exchange.deliver();
    }

    private void receive(FixAcceptor.Arrival arrival) {
        final Message message = arrival.message();
        if (message == null) {
            publisher.drop(arrival.session());
        } else if (FixFields.type(message).equals(MsgType.LOGOUT)) {
            over = exchange.hasEnded();
        } else if (FixFields.type(message).equals(MsgType.MARKET_DATA_REQUEST)) {
            startAt = publisher.hasBegun() ? startAt : System.nanoTime() + MAX_WAIT;
            publisher.request(arrival.session(), message, exchange.now());
        } else if (FixFields.type(message).equals(MsgType.REQUEST_FOR_POSITIONS)) {
            positions.answer(arrival.session(), message, exchange.holdings());
        } else if (FixFields.type(message).equals(MsgType.SECURITY_STATUS_REQUEST)) {
            FixAcceptor.send(arrival.session(), readyToTrade(message));
        } else {
            blotter.request(arrival.session(), message, exchange.now());
        }
    }

    /** The server never halts trading. */
    private static Message readyToTrade(Message request) {
        final Message status = FixFields.message(MsgType.SECURITY_STATUS);
        status.setString(SecurityStatusReqID.FIELD, FixFields.text(request, SecurityStatusReqID.FIELD));
        status.setString(Symbol.FIELD, FixFields.text(request, Symbol.FIELD));
        status.setInt(SecurityTradingStatus.FIELD, SecurityTradingStatus.READY_TO_TRADE);
        return status;
    }

    private void publish(Event event) {
        if (event.isMarketData()) {
            publisher.publish(event);
        } else if (event.type() == StopDecoder.TEMPLATE_ID) {
            publisher.end();
        } else {
            blotter.report(event);
        }
    }
}
