package io.reprise.core.spi.ledger;

import io.reprise.api.OrderStatus;
import io.reprise.codecs.Bool;
import io.reprise.codecs.DecimalDecoder;
import io.reprise.codecs.DecimalEncoder;
import io.reprise.codecs.NewOrderEncoder;
import io.reprise.codecs.OrderInheritedDecoder;
import io.reprise.codecs.OrderInheritedEncoder;
import io.reprise.codecs.OutcomeCode;
import io.reprise.codecs.PositionInheritedDecoder;
import io.reprise.codecs.PositionInheritedEncoder;
import io.reprise.codecs.TakeOverBeganDecoder;
import io.reprise.codecs.TakeOverCompletedDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.ledger.ExecutionHistory.Correction;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * The records by which one run's ledger passes to its successor's. They are written in the precision of the one and read in
 * that of the other, which is refused if it would change a quantity, a cost or an order's price.
 */
public final class InheritedRecords {
    /** Both keep a record under {@link Event#MAX_LENGTH}. Refusals from before the latest runs of them no longer matter. */
    private static final int MAX_FILLS = 60_000;

    private static final int MAX_REFUSED_RUNS = 1_000;

    private InheritedRecords() {}

    /** @param stream the instrument's id in the successor */
    public static Event position(Position position, int stream) {
        final Precision precision = position.terms().precision();
        return EventWriter.encode(new PositionInheritedEncoder(), out -> {
            out.stream(stream);
            precision.quantity().put(out.quantity(), position.quantity());
            precision.money().put(out.cost(), position.cost());
            Decimals.put(out.price(), position.averagePrice());
            precision.price().put(out.lastPrice(), position.lastPrice());
        });
    }

    /** @param stream the instrument's id in the successor */
    public static Event order(OrderState order, int stream) {
        final Precision precision = order.position.terms().precision();
        final List<BookedFill> fills = order.fills();
        final int entries = fills.size() + order.executions.corrections.size();
        if (entries > MAX_FILLS) {
            throw new BadInputException("order " + order.id + " has more than " + MAX_FILLS
                    + " fills, which is too many to take over; begin a new run with --adopt");
        }
        final EventWriter writer = new EventWriter();
        final OrderInheritedEncoder out = writer.begin(
                new OrderInheritedEncoder(),
                EventWriter.room(order.tag())
                        + entries * OrderInheritedEncoder.CorrectionsEncoder.sbeBlockLength()
                        + MAX_REFUSED_RUNS * OrderInheritedEncoder.RefusedRequestsEncoder.sbeBlockLength()
                        + OrderInheritedEncoder.BLOCK_LENGTH);
        putTerms(out.stream(stream), order, precision);
        putProgress(out, order, precision);
        putRefusals(out, order.refusedRequests);
        putFills(out, fills, order.executions.corrections, precision);
        return writer.finish(out.tag(order.tag()), Times.EARLIEST);
    }

    /**
     * The records that follow an order's, for the fees that its fills paid in other assets.
     *
     * @param streams by the predecessor's id of a stream, the successor's or -1
     */
    public static List<Event> assetFees(OrderState order, int[] streams) {

        final Precision precision = order.position.terms().precision();
        return order.fills().stream()
                .map(fill -> order.executions.assetFeeOf(fill.execution()))
                .filter(Objects::nonNull)
                .map(fee -> fee.encode(precision, fee.stream() < 0 ? -1 : streams[fee.stream()], true))
                .toList();
    }

    /** The {@code NewOrder} that would make an order with the terms that this one has now, and with no links. */
    public static Event newOrder(OrderState order) {
        final Precision precision = order.position.terms().precision();
        final Consumer<NewOrderEncoder> fields = out -> {
            out.order(order.id).stream(order.position.stream()).side(EnumCodes.SIDE.encode(order.side));
            out.orderType(EnumCodes.ORDER_TYPE.encode(order.type)).postOnly(EnumCodes.of(order.postOnly));
            out.timeInForce(EnumCodes.TIME_IN_FORCE.encode(order.timeInForce)).expiry(order.expiry);
            precision.quantity().put(out.quantity(), order.quantity);
            precision.price().put(out.limitPrice(), order.limit);
            precision.price().put(out.stopPrice(), order.stop);
            precision.price().put(out.trail(), order.trail);
            out.tag(order.tag());
        };
        return EventWriter.encode(new NewOrderEncoder(), fields, order.tag()).time(order.time);
    }

    static boolean isOne(Event event) {
        return event.type() >= TakeOverBeganDecoder.TEMPLATE_ID && event.type() <= TakeOverCompletedDecoder.TEMPLATE_ID;
    }

    static void apply(Event event, Precision precision, Account account, OrderStore orders) {
        switch (event.type()) {
            case TakeOverBeganDecoder.TEMPLATE_ID -> {
                final TakeOverBeganDecoder in = event.as(new TakeOverBeganDecoder());
                account.openWith(precision.money().ofExactly(in.cash()));
                orders.continueAfter(in.lastOrder());
            }
            case PositionInheritedDecoder.TEMPLATE_ID -> {
                final PositionInheritedDecoder in = event.as(new PositionInheritedDecoder());
                account.inherit(
                        account.position(in.stream()),
                        precision.quantity().ofExactly(in.quantity()),
                        precision.money().ofExactly(in.cost()),
                        precision.price().ofPrecisely(in.lastPrice()));
            }
            case OrderInheritedDecoder.TEMPLATE_ID -> {
                final OrderInheritedDecoder in = event.as(new OrderInheritedDecoder());
                final OrderState order = new OrderState(account.position(in.stream()));
                readTerms(in, order, precision);
                readProgress(in, order, precision);
                in.refusedRequests().forEach(run -> order.refusedRequests.set(run.first(), run.last() + 1));
                readFills(in, order.executions, precision);
                in.getTag(order.tagOfLength(in.tagLength()), 0, in.tagLength());
                orders.inherit(order);
            }
            default -> {}
        }
    }

    private static void putTerms(OrderInheritedEncoder out, OrderState order, Precision precision) {
        out.order(order.id).sentTime(order.time).side(EnumCodes.SIDE.encode(order.side));
        out.orderType(EnumCodes.ORDER_TYPE.encode(order.type));
        out.timeInForce(EnumCodes.TIME_IN_FORCE.encode(order.timeInForce)).expiry(order.expiry);
        out.postOnly(EnumCodes.of(order.postOnly)).reduceOnly(EnumCodes.of(order.reduceOnly));
        out.parent(order.parent).sibling(order.sibling).stopLoss(order.stopLoss).takeProfit(order.takeProfit);
        precision.quantity().put(out.quantity(), order.quantity);
        precision.price().put(out.limitPrice(), order.limit);
        precision.price().put(out.stopPrice(), order.stop);
        precision.price().put(out.trail(), order.trail);
        precision.price().put(out.referencePrice(), order.reference);
    }

    private static void readTerms(OrderInheritedDecoder in, OrderState order, Precision precision) {
        order.id = in.order();
        order.time = in.sentTime();
        OrderStateMachine.describe(order, in.side(), in.orderType(), in.timeInForce());
        order.expiry = in.expiry();
        order.postOnly = in.postOnly() == Bool.TRUE;
        order.reduceOnly = in.reduceOnly() == Bool.TRUE;
        order.parent = in.parent();
        order.sibling = in.sibling();
        order.stopLoss = in.stopLoss();
        order.takeProfit = in.takeProfit();
        order.quantity = precision.quantity().ofExactly(in.quantity());
        order.limit = precision.price().ofExactly(in.limitPrice());
        order.stop = precision.price().ofExactly(in.stopPrice());
        order.trail = precision.price().ofExactly(in.trail());
        order.reference = precision.price().of(in.referencePrice());
    }

    private static void putProgress(OrderInheritedEncoder out, OrderState order, Precision precision) {
        precision.quantity().put(out.filled(), order.filled);
        out.averagePrice(
                order.filled == 0 ? 0 : order.averagePrice() / precision.price().one());
        out.accepted(EnumCodes.of(order.accepted)).closed(EnumCodes.of(order.closedAs != null));
        if (order.closedAs == OrderStatus.EXPIRED) {
            out.outcome(OutcomeCode.EXPIRED);
        } else if (order.closedAs == OrderStatus.REJECTED) {
            out.outcome(OutcomeCode.REJECTED);
        }
        out.reason(EnumCodes.REASON.encode(order.reason))
                .revision(order.revision)
                .requests(order.requests);
        out.pendingCancel(order.pendingCancel).pendingReplace(order.pendingReplace);
        out.firstCut(order.firstCut).latestCut(order.latestCut);
        precision.quantity().put(out.requestedQuantity(), order.requestedQuantity());
        precision.price().put(out.requestedLimit(), order.requestedLimit());
        precision.price().put(out.requestedStop(), order.requestedStop());
    }

    private static void readProgress(OrderInheritedDecoder in, OrderState order, Precision precision) {
        order.filled = precision.quantity().ofExactly(in.filled());
        order.filledValue = in.averagePrice() * precision.price().one() * order.filled;
        order.accepted = in.accepted() == Bool.TRUE;
        order.closedAs = in.closed() == Bool.TRUE ? OrderStateMachine.statusOf(in.outcome()) : null;
        order.reason = EnumCodes.REASON.decode(in.reason());
        order.revision = in.revision();
        order.requests = in.requests();
        order.pendingCancel = in.pendingCancel();
        order.latestCancel = in.pendingCancel();
        order.pendingReplace = in.pendingReplace();
        order.firstCut = in.firstCut();
        order.latestCut = in.latestCut();
        order.requestedQuantity = precision.quantity().ofExactly(in.requestedQuantity());
        order.requestedLimit = precision.price().ofExactly(in.requestedLimit());
        order.requestedStop = precision.price().ofExactly(in.requestedStop());
    }

    private static void putRefusals(OrderInheritedEncoder out, BitSet refused) {
        final List<Integer> lasts = new ArrayList<>();
        for (int last = refused.length() - 1;
                last > 0 && lasts.size() < MAX_REFUSED_RUNS;
                last = refused.previousSetBit(refused.previousClearBit(last))) {
            lasts.add(last);
        }
        final OrderInheritedEncoder.RefusedRequestsEncoder runs = out.refusedRequestsCount(lasts.size());
        lasts.forEach(
                last -> runs.next().first(refused.previousClearBit(last) + 1).last(last));
    }

    private static void putFills(
            OrderInheritedEncoder out, List<BookedFill> fills, List<Correction> corrections, Precision precision) {
        final OrderInheritedEncoder.FillsEncoder fillOut = out.fillsCount(fills.size());
        for (BookedFill fill : fills) {
            fillOut.next().execution(fill.execution());
            put(fill, fillOut.quantity(), fillOut.price(), fillOut.fee(), precision);
        }
        final OrderInheritedEncoder.CorrectionsEncoder each = out.correctionsCount(corrections.size());
        for (Correction correction : corrections) {
            each.next().execution(correction.terms.execution()).corrects(correction.corrects);
            each.sourceTime(correction.time).fill(correction.fill).inForce(EnumCodes.of(correction.inForce));
            put(correction.terms, each.quantity(), each.price(), each.fee(), precision);
        }
    }

    private static void readFills(OrderInheritedDecoder in, ExecutionHistory history, Precision precision) {
        for (OrderInheritedDecoder.FillsDecoder each : in.fills()) {
            final BookedFill fill = read(each.execution(), each.quantity(), each.price(), each.fee(), precision);
            history.add(fill.execution(), fill.quantity(), fill.price(), fill.fee());
        }
        for (OrderInheritedDecoder.CorrectionsDecoder each : in.corrections()) {
            final BookedFill terms = read(each.execution(), each.quantity(), each.price(), each.fee(), precision);
            final Correction correction = new Correction(terms, each.corrects(), each.sourceTime());
            correction.fill = each.fill();
            correction.inForce = each.inForce() == Bool.TRUE;
            history.corrections.add(correction);
        }
    }

    private static void put(
            BookedFill fill, DecimalEncoder quantity, DecimalEncoder price, DecimalEncoder fee, Precision precision) {
        precision.quantity().put(quantity, fill.quantity());
        precision.price().put(price, fill.price());
        precision.money().put(fee, fill.fee());
    }

    /** The price and the fee are rounded as a venue's report of them would be. */
    private static BookedFill read(
            long execution, DecimalDecoder quantity, DecimalDecoder price, DecimalDecoder fee, Precision precision) {
        return new BookedFill(
                execution,
                precision.quantity().ofExactly(quantity),
                precision.price().ofPrecisely(price),
                precision.money().of(fee));
    }
}
