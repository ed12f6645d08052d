package io.reprise.live.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.codecs.Bool;
import io.reprise.codecs.HeaderDecoder;
import io.reprise.codecs.OpenOrdersEncoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.live.internal.feed.LiveMessages;
import java.nio.ByteOrder;
import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;

class FrameValidatorTest {
    private final FrameValidator validator = new FrameValidator();

    @Test
    void shouldRefuseAFieldThatIsOutOfRange() {
        assertThat(validator.isValid(frame(LiveMessages.known(1, LiveMessages.NEVER_SEEN), 0)))
                .isTrue();
        assertThat(validator.isValid(frame(LiveMessages.known(1, LiveMessages.NEVER_SEEN - 1), 0)))
                .isFalse();
    }

    @Test
    void shouldRefuseAFrameThatIsLongerOrShorterThanItsMessage() {
        Event refusal = LiveMessages.refused(true, "busy");

        assertThat(validator.isValid(frame(refusal, 0))).isTrue();
        assertThat(validator.isValid(frame(refusal, 1))).isFalse();
        assertThat(validator.isValid(frame(refusal, -1))).isFalse();
    }

    @Test
    void shouldRefuseAListOfOrdersThatCannotBeRead() {
        String order = """
                [{"id": "R-1", "run": "R", "order": 1, "symbol": "X", "side": "buy", "type": "limit", "timeInForce": "gtc",
                  "quantity": 2, "filled": 0, "averagePrice": null, "limit": 1.5, "stop": null}]""";

        assertThat(List.of("[]", order)).allMatch(this::isValidList);
        assertThat(List.of(
                        "",
                        "{}",
                        "[1]",
                        order.replace("buy", "hold"),
                        order.replace("\"run\"", "\"ran\""),
                        order.replace(": 1,", ": 0,"),
                        order.replace(": 1,", ": 1.5,"),
                        order.replace(": 2,", ": -2,"),
                        order.replace(": 0,", ": -1,"),
                        order.replace("1.5", "1e25"),
                        order.replace("1.5", "1e-999999999")))
                .noneMatch(this::isValidList);
    }

    private boolean isValidList(String json) {
        return validator.isValid(frame(
                EventWriter.encode(
                        new OpenOrdersEncoder(), out -> out.last(Bool.TRUE).ordersJson(json), json),
                0));
    }

    private static Event frame(Event message, int extraBytes) {
        int length = message.length() + extraBytes;
        UnsafeBuffer bytes = new UnsafeBuffer(new byte[length]);
        bytes.putBytes(0, message.buffer(), message.offset(), Math.min(length, message.length()));
        bytes.putInt(HeaderDecoder.lengthEncodingOffset(), length, ByteOrder.LITTLE_ENDIAN);
        return new Event().wrap(bytes, 0);
    }
}
