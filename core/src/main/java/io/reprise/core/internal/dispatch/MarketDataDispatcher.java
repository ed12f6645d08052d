package io.reprise.core.internal.dispatch;

import static java.util.Objects.requireNonNull;

import io.reprise.api.Instrument;
import io.reprise.api.Side;
import io.reprise.api.Trade;
import io.reprise.codecs.DepthDecoder;
import io.reprise.codecs.QuoteDecoder;
import io.reprise.codecs.RowDecoder;
import io.reprise.codecs.SideCode;
import io.reprise.codecs.TradeDecoder;
import io.reprise.core.internal.instrument.InstrumentView;
import io.reprise.core.internal.instrument.StreamView;
import io.reprise.core.internal.instrument.Universe;
import io.reprise.core.internal.series.BarFeed;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.ledger.OrderBook;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.math.Scale;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Takes market data, which the ledger has already seen, to the series and to the handlers for ticks. */
public final class MarketDataDispatcher {

    private final TradeDecoder trade = new TradeDecoder();
    private final RowDecoder row = new RowDecoder();

    private final TradeView tradeView = new TradeView();
    private final StrategyContext context;
    private final Universe universe;

    /** By stream, from its first bar on. Looking it up through the universe takes three more loads. */
    private @Nullable BarFeed[] feeds = {};

    /** How far engine time was ahead of the latest data: 0 in a backtest. */
    private long lag;

    public MarketDataDispatcher(StrategyContext context) {
        this.context = context;
        universe = context.universe;
    }

    /** The handler that a tick is for; null for other market data, which has none. */
    public static @Nullable Handler handlerOf(Event data) {
        return switch (data.type()) {
            case QuoteDecoder.TEMPLATE_ID -> Handler.QUOTE;
            case DepthDecoder.TEMPLATE_ID -> Handler.BOOK;
            case TradeDecoder.TEMPLATE_ID -> Handler.TRADE;
            default -> null;
        };
    }

    public void onDefined(int stream) {
        if (stream >= feeds.length) {
            feeds = Arrays.copyOf(feeds, 2 * stream + 1);
        }
        feeds[stream] = null;
    }

    public void onBar(Event bar) {
        lag = bar.time() - bar.sourceTime();
        BarFeed feed = feeds[bar.stream()];
        if (feed == null) {
            feed = universe.streamView(bar.stream()).series().bars();
            feeds[bar.stream()] = feed;
        }
        feed.push(bar);
    }

    public void onOther(Event event) {
        final StreamView streamView = universe.streamView(event.stream());
        lag = event.time() - event.sourceTime();
        switch (event.type()) {
            case QuoteDecoder.TEMPLATE_ID -> onTop(streamView, event, Handler.QUOTE);
            case DepthDecoder.TEMPLATE_ID -> onTop(streamView, event, Handler.BOOK);
            case TradeDecoder.TEMPLATE_ID -> onTrade(streamView, event.as(trade));
            case RowDecoder.TEMPLATE_ID -> streamView.series().onRow(event.as(row));
            default -> {}
        }
    }

    /** Brings the series up to date for a handler other than {@code onNext}. */
    public void evaluate() {
        context.graph.evaluate(context.clock.now() - lag);
    }

    /** For a moment when all the latest prices are in, so that the loss limit can be judged. */
    public void evaluateAndCheckLoss() {
        evaluate();
        context.orderManager.checkLossLimit();
    }

    private void onTop(StreamView streamView, Event event, Handler handler) {

        final Position position = context.ledger.account().position(event.stream());
        final Scale prices = position.terms().precision().price();
        final OrderBook book = position.book();
        streamView
                .series()
                .onTop(
                        event.sourceTime(),
                        prices.toDouble(book.bids().best()),
                        prices.toDouble(book.asks().best()),
                        prices.toDouble(book.mid()));
        final InstrumentView instrument = streamView.instrument();
        if (instrument != null) {
            instrument.book().changedAt(event.sourceTime());
            evaluateAndCheckLoss();
            context.dispatcher.call(handler, instrument.book());
        }
    }

    private void onTrade(StreamView streamView, TradeDecoder in) {
        tradeView.instrument = streamView.instrument();
        tradeView.time = in.sourceTime();
        tradeView.price = Decimals.toDouble(in.price());
        tradeView.size = Decimals.toDouble(in.size());
        tradeView.aggressor = in.aggressor() == SideCode.UNKNOWN ? null : EnumCodes.SIDE.decode(in.aggressor());
        streamView.series().onTrade(tradeView.time, tradeView.price, tradeView.size);
        if (tradeView.instrument != null) {
            evaluateAndCheckLoss();
            context.dispatcher.call(Handler.TRADE, tradeView);
        }
    }

    private static final class TradeView implements Trade {
        private @Nullable Instrument instrument;
        private long time;
        private double price;
        private double size;
        private @Nullable Side aggressor;

        @Override
        public Instrument instrument() {
            return requireNonNull(instrument);
        }

        @Override
        public long time() {
            return time;
        }

        @Override
        public double price() {
            return price;
        }

        @Override
        public double size() {
            return size;
        }

        @Override
        public @Nullable Side aggressor() {
            return aggressor;
        }
    }
}
