package io.reprise.live.internal.feed;

import io.reprise.api.Json;
import io.reprise.api.RejectReason;
import io.reprise.codecs.AccountStateDecoder;
import io.reprise.codecs.AccountStateEncoder;
import io.reprise.codecs.CancelRepeatedEncoder;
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
import io.reprise.codecs.TextCheckpointEncoder;
import io.reprise.codecs.VenueHaltEncoder;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.event.Notices;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import io.reprise.live.Feature;
import io.reprise.live.Holdings;
import io.reprise.live.Listing;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.agrona.sbe.MessageEncoderFlyweight;
import org.jspecify.annotations.Nullable;

/** Encodes and decodes the messages of a live run that are rare enough to allocate. */
public final class LiveMessages {
    /** The request number that answers an inquiry about an order that the venue never received. */
    public static final int NEVER_SEEN = -1;

    private static final int MAX_TEXT_LENGTH = 2_000;

    private LiveMessages() {}

    /** A message with no fields. */
    public static Event withoutFields(MessageEncoderFlyweight message) {
        return EventWriter.encode(message, out -> {});
    }

    public static Event connected(int protocol, long venue, long features, boolean lockstep, long opening) {
        return EventWriter.encode(new ConnectedEncoder(), out -> {
            out.protocol(protocol).venue(venue).features(features);
            out.lockstep(EnumCodes.of(lockstep)).opening(opening);
        });
    }

    public static Event disconnected(String reason) {
        return EventWriter.encode(new DisconnectedEncoder(), out -> out.text(truncate(reason)), reason);
    }

    public static Event refused(boolean retry, String reason) {
        return EventWriter.encode(
                new RefusedEncoder(), out -> out.retry(EnumCodes.of(retry)).text(truncate(reason)), reason);
    }

    public static Event instruction(String json) {
        return EventWriter.encode(new InstructionEncoder(), out -> out.text(json), json);
    }

    public static Event error(String kind, String text) {
        return Notices.encode(
                Json.of(Map.of("error", new TreeMap<>(Map.of("error", kind, "text", truncate(text))))), Times.EARLIEST);
    }

    public static Event known(long order, int request) {
        return EventWriter.encode(
                new OrderKnownEncoder(), out -> out.order(order).request(request));
    }

    public static Event cancelRepeated(long order) {
        return EventWriter.encode(new CancelRepeatedEncoder(), out -> out.order(order));
    }

    public static Event textCheckpoint(int venue, String key, String value) {
        FeedEncoder.require(
                key.length() <= MAX_TEXT_LENGTH && value.length() <= MAX_TEXT_LENGTH,
                "a checkpoint's key and value may each have 2,000 characters");
        return EventWriter.encode(
                new TextCheckpointEncoder(), out -> out.venue(venue).key(key).value(value), key, value);
    }

    static Event halt(int stream, boolean halted, String reason) {
        return EventWriter.encode(
                new VenueHaltEncoder(),
                out -> out.stream(stream).halted(EnumCodes.of(halted)).text(truncate(reason)),
                reason);
    }

    public static Listing listingOf(StreamInfo info) {
        return new Listing(
                info.symbol(),
                info.tradable(),
                info.contents().stream()
                        .map(content -> Listing.Content.valueOf(content.name()))
                        .collect(Collectors.toSet()),
                Duration.ofNanos(info.interval()),
                info.zone(),
                info.columns());
    }

    public static Event closed(long order, OutcomeCode outcome, RejectReason reason, String why) {
        return EventWriter.encode(
                new OrderClosedEncoder(),
                out -> {
                    out.order(order).outcome(outcome).reason(EnumCodes.REASON.encode(reason));
                    out.text(truncate(why));
                },
                why);
    }

    public static Event requestRejected(long order, int request, RequestCode kind, RejectReason reason, String why) {
        return EventWriter.encode(
                new RequestRejectedEncoder(),
                out -> {
                    out.order(order).request(request).kind(kind);
                    out.reason(EnumCodes.REASON.encode(reason)).text(truncate(why));
                },
                why);
    }

    public static Event adopted(int stream, Holdings.Holding held) {
        return EventWriter.encode(new PositionAdoptedEncoder(), out -> {
            out.stream(stream);
            Decimals.put(out.quantity(), held.quantity());
            Decimals.put(out.price(), held.price());
        });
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
        return EventWriter.encode(new AccountStateEncoder(), out -> out.holdingsJson(json), json);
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
    public static long featureBit(Feature feature) {
        return switch (feature) {
            case MARKET_ON_CLOSE -> 1;
            case STOP -> 1 << 1;
            case STOP_LIMIT -> 1 << 2;
            case TRAILING_STOP -> 1 << 3;
            case ONE_CANCELS_OTHER -> 1 << 4;
            case BRACKET -> 1 << 5;
        };
    }

    private static String truncate(String text) {
        return text.length() <= MAX_TEXT_LENGTH ? text : text.substring(0, MAX_TEXT_LENGTH) + "...";
    }
}
