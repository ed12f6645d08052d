package io.reprise.live.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.codecs.HeaderDecoder;
import io.reprise.core.spi.event.Event;
import io.reprise.live.internal.feed.LiveMessages;
import java.nio.ByteOrder;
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

    private static Event frame(Event message, int extraBytes) {
        int length = message.length() + extraBytes;
        UnsafeBuffer bytes = new UnsafeBuffer(new byte[length]);
        bytes.putBytes(0, message.buffer(), message.offset(), Math.min(length, message.length()));
        bytes.putInt(HeaderDecoder.lengthEncodingOffset(), length, ByteOrder.LITTLE_ENDIAN);
        return new Event().wrap(bytes, 0);
    }
}
