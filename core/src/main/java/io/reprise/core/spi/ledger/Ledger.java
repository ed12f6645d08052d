package io.reprise.core.spi.ledger;

import io.reprise.api.Side;
import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.DepthDecoder;
import io.reprise.codecs.DividendDecoder;
import io.reprise.codecs.IntervalEndedDecoder;
import io.reprise.codecs.PositionAdoptedDecoder;
import io.reprise.codecs.QuoteDecoder;
import io.reprise.codecs.RowDecoder;
import io.reprise.codecs.SplitDecoder;
import io.reprise.codecs.StreamDefinedDecoder;
import io.reprise.codecs.TradeDecoder;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.math.Scale;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Keeps the account and the orders in step with a run's records: inputs and decisions alike, in their order. */
public final class Ledger {

    private final QuoteDecoder quote = new QuoteDecoder();
    private final TradeDecoder trade = new TradeDecoder();
    private final DepthDecoder depth = new DepthDecoder();
    private final RowDecoder row = new RowDecoder();
    private final DividendDecoder dividend = new DividendDecoder();
    private final Precision precision;
    private final Scale prices;
    private final Account account;
    private final OrderStore orders;
    private final OrderStateMachine machine;
    private final transient DeniedOrders denials;
    private final transient LedgerListener listener;

    private transient @Nullable ArithmeticException latestOverflow;

    public Ledger(Config config, LedgerListener listener) {
        this.listener = listener;
        precision = config.precision();
        prices = precision.price();
        account = new Account(config);
        orders = new OrderStore(config.finishedOrders(), account, listener);
        denials = new DeniedOrders(config, orders);
        machine = new OrderStateMachine(precision, account, orders, listener);
    }

    public Account account() {
        return account;
    }

    public OrderStore orders() {
        return orders;
    }

    /** An amount of the account's, read so that an overflow is known to be the ledger's. */
    public long amount(ToLongFunction<Account> of) {
        try {
            return of.applyAsLong(account);
        } catch (ArithmeticException e) {
            throw remember(e);
        }
    }

    public long netProfit(Position position) {
        try {
            return account.convert(position, position.netProfit());
        } catch (ArithmeticException e) {
            throw remember(e);
        }
    }

    /** Whether this is an overflow that came out of one of this class's methods. */
    @SuppressWarnings("ReferenceEquality")
    public boolean threw(Throwable fault) {
        return fault == latestOverflow;
    }

    /** Takes any record, and ignores those that change nothing here. */
    public void apply(Event event) {
        try {
            if (event.type() == BarDecoder.TEMPLATE_ID) {
                onBar(event);
            } else if (event.type() != IntervalEndedDecoder.TEMPLATE_ID) {
                onOther(event);
            }
        } catch (ArithmeticException e) {
            throw remember(e);
        }
    }

    public void onBar(Event bar) {
        final Position position = account.position(bar.stream());
        if (position.isPriced()) {
            final int close = BarDecoder.closeEncodingOffset();
            try {
                account.mark(position, prices.ofPrecisely(bar.mantissaAt(close), bar.exponentAt(close)));
            } catch (ArithmeticException e) {
                throw remember(e);
            }
        }
    }

    /**
     * Books a quantity that no record reports, for a reader that applies corrections itself. A negative one takes a fill
     * back. The order need not be held any more, and the listener hears nothing.
     */
    public void rebook(long orderId, int stream, Side side, long quantity, long price, long fee) {
        final Position position = account.position(stream);
        position.fill(side.sign() * quantity, price, fee);
        account.touch(position);
        final OrderState order = orders.find(orderId);
        if (order != null) {
            order.book(quantity, price);
            orders.update(order);
        }
    }

    /** After {@link #rebook}: gives back, or takes again, the fill's fee in another asset. The listener hears of that. */
    public void rebookAssetFee(long orderId, BookedFill was, BookedFill is) {
        final OrderState order = orders.find(orderId);
        if (order != null) {
            FillCorrections.correctAssetFee(order, was, is, account, listener);
        }
    }

    private ArithmeticException remember(ArithmeticException overflow) {
        latestOverflow = overflow;
        return overflow;
    }

    private void onOther(Event event) {
        if (event.isMarketData()) {
            final Position position = account.position(event.stream());
            // Other streams' values need not fit the scale of a price, but their books must still be kept.
            if (position.isPriced()
                    || event.type() == QuoteDecoder.TEMPLATE_ID
                    || event.type() == DepthDecoder.TEMPLATE_ID) {
                onMarketData(event, position);
            }
        } else if (event.type() == StreamDefinedDecoder.TEMPLATE_ID) {
            account.define(StreamInfo.decode(event));
        } else if (event.type() == PositionAdoptedDecoder.TEMPLATE_ID) {
            final PositionAdoptedDecoder adopted = event.as(new PositionAdoptedDecoder());
            account.adopt(
                    account.position(adopted.stream()),
                    precision.quantity().of(adopted.quantity()),
                    precision.price().of(adopted.price()));
        } else if (VenueRecords.isOne(event)) {
            VenueRecords.apply(event, precision, account, orders, machine, listener);
        } else if (InheritedRecords.isOne(event)) {
            // No finished order is forgotten among these, since a later one may be linked to it.
            InheritedRecords.apply(event, precision, account, orders);
        } else {
            if (event.isInput() || denials.beginInstant(event)) {
                orders.retire();
            }
            machine.apply(event);
        }
    }

    private void onMarketData(Event event, Position position) {
        switch (event.type()) {
            case TradeDecoder.TEMPLATE_ID -> {
                position.traded(prices.ofPrecisely(event.as(trade).price()));
                account.mark(position, position.lastTrade());
            }
            case QuoteDecoder.TEMPLATE_ID -> {
                position.book().apply(event.as(quote));
                account.mark(position, position.book().mid());
            }
            case DepthDecoder.TEMPLATE_ID -> {
                position.book().apply(event.as(depth));
                account.mark(position, position.book().mid());
            }
            default -> onOtherData(event, position);
        }
    }

    private void onOtherData(Event event, Position position) {
        if (event.type() == RowDecoder.TEMPLATE_ID) {
            account.mark(
                    position,
                    precision.price().ofPrecisely(event.as(row).cells().next().value()));
        } else if (event.type() == DividendDecoder.TEMPLATE_ID) {
            position.dividend(precision.price().of(event.as(dividend).amount()));
        } else if (event.type() == SplitDecoder.TEMPLATE_ID) {
            final SplitDecoder split = event.as(new SplitDecoder());
            position.split(split);
            for (OrderState order = position.oldestOrder(); order != null; order = order.next()) {
                order.split(split);
                orders.update(order);
            }
        }
        account.touch(position);
    }
}
