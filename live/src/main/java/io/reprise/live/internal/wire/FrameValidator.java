package io.reprise.live.internal.wire;

import io.reprise.api.Json;
import io.reprise.codecs.AccountRequestDecoder;
import io.reprise.codecs.AccountStateDecoder;
import io.reprise.codecs.AmbiguousBarDecoder;
import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.Bool;
import io.reprise.codecs.CancelOrderDecoder;
import io.reprise.codecs.CaughtUpDecoder;
import io.reprise.codecs.ConnectedDecoder;
import io.reprise.codecs.DecimalDecoder;
import io.reprise.codecs.DepthDecoder;
import io.reprise.codecs.DividendDecoder;
import io.reprise.codecs.EndCode;
import io.reprise.codecs.ExecutionDecoder;
import io.reprise.codecs.GoodbyeDecoder;
import io.reprise.codecs.HeaderDecoder;
import io.reprise.codecs.HeartbeatDecoder;
import io.reprise.codecs.HelloDecoder;
import io.reprise.codecs.InquiryDecoder;
import io.reprise.codecs.IntervalEndedDecoder;
import io.reprise.codecs.LastOrderRequestDecoder;
import io.reprise.codecs.NewOrderDecoder;
import io.reprise.codecs.OpenOrdersDecoder;
import io.reprise.codecs.OpenOrdersRequestDecoder;
import io.reprise.codecs.OrderAcceptedDecoder;
import io.reprise.codecs.OrderClosedDecoder;
import io.reprise.codecs.OrderKnownDecoder;
import io.reprise.codecs.OrderReplacedDecoder;
import io.reprise.codecs.OrderTypeCode;
import io.reprise.codecs.OutcomeCode;
import io.reprise.codecs.ProgressDecoder;
import io.reprise.codecs.QuoteDecoder;
import io.reprise.codecs.ReasonCode;
import io.reprise.codecs.ReduceOnlyDecoder;
import io.reprise.codecs.RefusedDecoder;
import io.reprise.codecs.ReplaceOrderDecoder;
import io.reprise.codecs.RequestCode;
import io.reprise.codecs.RequestRejectedDecoder;
import io.reprise.codecs.RowDecoder;
import io.reprise.codecs.SideCode;
import io.reprise.codecs.SkippedDecoder;
import io.reprise.codecs.SplitDecoder;
import io.reprise.codecs.StopDecoder;
import io.reprise.codecs.StreamDefinedDecoder;
import io.reprise.codecs.SubscribeDecoder;
import io.reprise.codecs.TimeInForceCode;
import io.reprise.codecs.TimerFiredDecoder;
import io.reprise.codecs.TradeDecoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.math.Decimals;
import io.reprise.live.OpenOrder;
import io.reprise.live.internal.feed.LiveMessages;
import io.reprise.live.internal.feed.OpenOrdersJson;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.agrona.collections.Int2ObjectHashMap;
import org.agrona.sbe.MessageDecoderFlyweight;

/** Checks that a peer's frame is complete and its fields in range, before anything reads it. It is not thread-safe. */
final class FrameValidator {
    private static final int MAX_DECIMALS = 40;
    private static final int MAX_WHOLE_DIGITS = 19;

    private final HeaderDecoder header = new HeaderDecoder();
    private final Int2ObjectHashMap<Predicate<Event>> checks = new Int2ObjectHashMap<>();

    FrameValidator() {
        handshake();
        data();
        reports();
        allow(
                new NewOrderDecoder(),
                NewOrderDecoder::sbeDecodedLength,
                in -> isSide(in.side())
                        && in.orderType() != OrderTypeCode.NULL_VAL
                        && in.timeInForce() != TimeInForceCode.NULL_VAL
                        && in.postOnly() != Bool.NULL_VAL);
        allowFixed(new ReduceOnlyDecoder(), in -> in.order() > 0);
        allowFixed(new CancelOrderDecoder(), in -> in.request() > 0);
        allowFixed(new ReplaceOrderDecoder(), in -> in.request() > 0);
    }

    /** @param frame must fill its buffer, so that a bad length field fails the bounds check */
    boolean isValid(Event frame) {
        final Predicate<Event> check = checks.get(frame.type());
        try {
            return check != null
                    && header.wrap(frame.buffer(), frame.offset()).schemaId() == HeaderDecoder.SCHEMA_ID
                    && check.test(frame);
        } catch (IndexOutOfBoundsException | IllegalArgumentException | IllegalStateException outOfRange) {
            return false;
        }
    }

    private void handshake() {
        // A client of another version must get far enough to be told so.
        checks.put(HelloDecoder.TEMPLATE_ID, frame -> {
            final HelloDecoder in = frame.as(new HelloDecoder());
            return !FramedConnection.speaks(in.protocol()) || fits(frame, in, in.sbeDecodedLength());
        });
        allow(new StreamDefinedDecoder(), StreamDefinedDecoder::sbeDecodedLength, in -> in.interval() >= 0);
        allow(new RefusedDecoder(), RefusedDecoder::sbeDecodedLength, in -> in.retry() != Bool.NULL_VAL);
        allow(new SubscribeDecoder(), SubscribeDecoder::sbeDecodedLength, in -> true);
        allow(new AccountStateDecoder(), AccountStateDecoder::sbeDecodedLength, in -> true);
        allow(
                new OpenOrdersDecoder(),
                OpenOrdersDecoder::sbeDecodedLength,
                in -> in.last() != Bool.NULL_VAL
                        && Json.parse(in.ordersJson()).elements().stream()
                                .map(OpenOrdersJson::read)
                                .allMatch(FrameValidator::isInRange));
        allowFixed(new ConnectedDecoder(), in -> in.lockstep() != Bool.NULL_VAL);
        allowFixed(new ProgressDecoder(), in -> in.ending() != Bool.NULL_VAL && in.endType() != EndCode.NULL_VAL);
        allowFixed(new StopDecoder(), in -> in.endType() != EndCode.NULL_VAL);
        allowFixed(new OrderKnownDecoder(), in -> in.request() >= LiveMessages.NEVER_SEEN);
        for (MessageDecoderFlyweight unchecked : List.of(
                new HeartbeatDecoder(),
                new CaughtUpDecoder(),
                new InquiryDecoder(),
                new AccountRequestDecoder(),
                new OpenOrdersRequestDecoder(),
                new GoodbyeDecoder(),
                new LastOrderRequestDecoder(),
                new SkippedDecoder(),
                new IntervalEndedDecoder(),
                new TimerFiredDecoder())) {
            allowFixed(unchecked, in -> true);
        }
    }

    private void data() {
        allowFixed(
                new BarDecoder(),
                in -> in.start() <= in.end() && has(in.open()) && has(in.high()) && has(in.low()) && has(in.close()));
        allowFixed(new QuoteDecoder(), in -> true);
        allowFixed(new TradeDecoder(), in -> has(in.price()) && in.aggressor() != SideCode.NULL_VAL);
        allow(new DepthDecoder(), DepthDecoder::sbeDecodedLength, in -> {
            final DepthDecoder.LevelsDecoder levels = in.levels();
            boolean valid = in.snapshot() != Bool.NULL_VAL;
            while (valid && levels.hasNext()) {
                valid = isSide(levels.next().side()) && has(levels.price());
            }
            return valid;
        });
        allow(new RowDecoder(), RowDecoder::sbeDecodedLength, in -> in.cells().count() > 0);
        allowFixed(new SplitDecoder(), in -> in.newShares() > 0 && in.oldShares() > 0);
        allowFixed(new DividendDecoder(), in -> has(in.amount()));
    }

    private void reports() {
        allowFixed(new OrderAcceptedDecoder(), in -> true);
        allowFixed(new ExecutionDecoder(), in -> isSide(in.side()));
        allowFixed(new OrderReplacedDecoder(), in -> has(in.quantity()));
        allowFixed(new AmbiguousBarDecoder(), in -> true);
        allow(
                new OrderClosedDecoder(),
                OrderClosedDecoder::sbeDecodedLength,
                in -> in.outcome() != OutcomeCode.NULL_VAL && in.reason() != ReasonCode.NULL_VAL);
        allow(
                new RequestRejectedDecoder(),
                RequestRejectedDecoder::sbeDecodedLength,
                in -> in.kind() != RequestCode.NULL_VAL && in.reason() != ReasonCode.NULL_VAL);
    }

    private <D extends MessageDecoderFlyweight> void allowFixed(D decoder, Predicate<D> inRange) {
        allow(decoder, MessageDecoderFlyweight::sbeBlockLength, inRange);
    }

    private <D extends MessageDecoderFlyweight> void allow(D decoder, ToIntFunction<D> length, Predicate<D> inRange) {
        checks.put(
                decoder.sbeTemplateId(),
                frame -> fits(frame, decoder, length.applyAsInt(frame.as(decoder))) && inRange.test(decoder));
    }

    private boolean fits(Event frame, MessageDecoderFlyweight decoder, int length) {
        return header.blockLength() == decoder.sbeBlockLength() && Event.HEADER_LENGTH + length == frame.length();
    }

    private static boolean isInRange(OpenOrder order) {
        return order.order() > 0
                && order.quantity().signum() > 0
                && order.filled().signum() >= 0
                && Stream.of(
                                order.quantity(),
                                order.filled(),
                                order.averagePrice(),
                                order.limitPrice(),
                                order.stopPrice())
                        .allMatch(number -> number == null
                                || (Math.abs((long) number.scale()) <= MAX_DECIMALS
                                        && number.precision() - number.scale() <= MAX_WHOLE_DIGITS));
    }

    private static boolean isSide(SideCode side) {
        return side == SideCode.BUY || side == SideCode.SELL;
    }

    private static boolean has(DecimalDecoder decimal) {
        return decimal.mantissa() != Decimals.NONE;
    }
}
