package io.reprise.live.internal.feed;

import io.reprise.api.EndType;
import io.reprise.api.Json;
import io.reprise.api.RejectReason;
import io.reprise.codecs.AccountStateDecoder;
import io.reprise.codecs.AccountStateEncoder;
import io.reprise.codecs.ConnectedEncoder;
import io.reprise.codecs.DisconnectedEncoder;
import io.reprise.codecs.InstructionEncoder;
import io.reprise.codecs.OrderClosedEncoder;
import io.reprise.codecs.OrderKnownEncoder;
import io.reprise.codecs.OutcomeCode;
import io.reprise.codecs.PositionAdoptedEncoder;
import io.reprise.codecs.RefusedEncoder;
import io.reprise.codecs.RequestCode;
import io.reprise.codecs.RequestRejectedEncoder;
import io.reprise.codecs.StopEncoder;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.event.Notices;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import io.reprise.live.Feature;
import io.reprise.live.Holdings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.agrona.sbe.MessageEncoderFlyweight;
import org.jspecify.annotations.Nullable;

/** The messages of a live run that are too rare to need encoders of their own, and what they carry. */
public final class LiveMessages {
    /** As an answer to an inquiry: not even the order has come. */
    public static final int NEVER_SEEN = -1;

    private static final int MAX_TEXT_LENGTH = 2_000;

    private LiveMessages() {}

    /** A message with no fields. */
    public static Event bare(MessageEncoderFlyweight message) {
        final EventWriter writer = new EventWriter();
        return writer.finish(writer.begin(message), Times.DAWN);
    }

    public static Event connected(int protocol, long venue, long features, boolean lockstep, long opening) {
        final EventWriter writer = new EventWriter();
        final ConnectedEncoder out = writer.begin(new ConnectedEncoder());
        out.protocol(protocol).venue(venue).features(features).lockstep(EnumCodes.of(lockstep));
        return writer.finish(out.opening(opening), Times.DAWN);
    }

    public static Event disconnected(String reason) {
        final EventWriter writer = new EventWriter();
        final String text = cut(reason);
        return writer.finish(
                writer.begin(new DisconnectedEncoder(), EventWriter.room(text)).text(text), Times.DAWN);
    }

    public static Event refused(boolean retry, String reason) {
        final EventWriter writer = new EventWriter();
        final String text = cut(reason);
        return writer.finish(
                writer.begin(new RefusedEncoder(), EventWriter.room(text))
                        .retry(EnumCodes.of(retry))
                        .text(text),
                Times.DAWN);
    }

    public static Event instruction(String json) {
        final EventWriter writer = new EventWriter();
        return writer.finish(
                writer.begin(new InstructionEncoder(), EventWriter.room(json)).text(json), Times.DAWN);
    }

    /** What the strategy hears in {@code onError}. */
    public static Event error(String kind, String text) {
        return Notices.encode(
                Json.of(Map.of("error", new TreeMap<>(Map.of("error", kind, "text", cut(text))))), Times.DAWN);
    }

    public static Event known(long order, int request) {
        final EventWriter writer = new EventWriter();
        return writer.finish(writer.begin(new OrderKnownEncoder()).order(order).request(request), Times.DAWN);
    }

    public static Event closed(long order, OutcomeCode outcome, RejectReason reason, String why) {
        final EventWriter writer = new EventWriter();
        final String text = cut(why);
        final OrderClosedEncoder out = writer.begin(new OrderClosedEncoder(), EventWriter.room(text));
        return writer.finish(
                out.order(order)
                        .outcome(outcome)
                        .reason(EnumCodes.REASON.encode(reason))
                        .text(text),
                Times.DAWN);
    }

    public static Event requestRejected(long order, int request, RequestCode kind, RejectReason reason, String why) {
        final EventWriter writer = new EventWriter();
        final String text = cut(why);
        final RequestRejectedEncoder out = writer.begin(new RequestRejectedEncoder(), EventWriter.room(text));
        out.order(order).request(request).kind(kind).reason(EnumCodes.REASON.encode(reason));
        return writer.finish(out.text(text), Times.DAWN);
    }

    public static Event stop(EndType why) {
        final EventWriter writer = new EventWriter();
        return writer.finish(writer.begin(new StopEncoder()).endType(EnumCodes.END.encode(why)), Times.DAWN);
    }

    public static Event adopted(int stream, Holdings.Holding held) {
        final EventWriter writer = new EventWriter();
        final PositionAdoptedEncoder out = writer.begin(new PositionAdoptedEncoder()).stream(stream);
        Decimals.put(out.quantity(), held.quantity());
        Decimals.put(out.price(), held.price());
        return writer.finish(out, Times.DAWN);
    }

    public static Event account(@Nullable Holdings holdings) {
        final Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        if (holdings != null) {
            fields.put("cash", holdings.cash());
            fields.put(
                    "positions",
                    holdings.positions().stream()
                            .map(held -> List.of(held.symbol(), held.quantity(), held.price()))
                            .toList());
        }
        final String json = Json.of(fields).toString();
        final EventWriter writer = new EventWriter();
        return writer.finish(
                writer.begin(new AccountStateEncoder(), EventWriter.room(json)).holdingsJson(json), Times.DAWN);
    }

    public static @Nullable Holdings holdingsOf(Event account) {
        final Json json = Json.parse(account.as(new AccountStateDecoder()).holdingsJson());
        if (!json.has("positions")) {
            return null;
        }
        return new Holdings(
                json.get("cash").isNumber() ? json.get("cash").asDecimal() : null,
                json.get("positions").elements().stream()
                        .map(Json::elements)
                        .map(row -> new Holdings.Holding(
                                row.get(0).asText(),
                                row.get(1).asDecimal(),
                                row.get(2).asDecimal()))
                        .toList());
    }

    /** The bit that the schema gives a feature. */
    public static long bitOf(Feature feature) {
        return switch (feature) {
            case MARKET_ON_CLOSE -> 1;
            case STOP -> 1 << 1;
            case STOP_LIMIT -> 1 << 2;
            case TRAILING_STOP -> 1 << 3;
            case ONE_CANCELS_OTHER -> 1 << 4;
            case BRACKET -> 1 << 5;
        };
    }

    private static String cut(String text) {
        return text.length() <= MAX_TEXT_LENGTH ? text : text.substring(0, MAX_TEXT_LENGTH) + "...";
    }
}
