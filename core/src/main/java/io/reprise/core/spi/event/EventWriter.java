package io.reprise.core.spi.event;

import io.reprise.codecs.HeaderEncoder;
import io.reprise.core.spi.time.Times;
import java.util.function.Consumer;
import org.agrona.BitUtil;
import org.agrona.sbe.MessageEncoderFlyweight;

/**
 * Encodes one record at a time, in a buffer that it reuses:
 *
 * <pre>{@code
 * writer.begin(timerFired).timer(id);
 * Event event = writer.finish(timerFired, time);
 * }</pre>
 *
 * Fields that are not set are zero, so that equal messages are equal bytes.
 */
public final class EventWriter {
    /** Room for any block, with the length of each of its texts and groups. */
    private static final int FIXED_ROOM = 256;

    private static final int MAX_BYTES_PER_CHAR = 3;

    private final ArrayBuffer buffer = new ArrayBuffer(FIXED_ROOM);
    private final HeaderEncoder header = new HeaderEncoder().wrap(buffer, 0);
    private final Event event = new Event();

    /** The room that texts may need. */
    public static int room(String... texts) {
        long chars = 0;
        for (String text : texts) {
            chars += text.length();
        }
        return (int) Math.min(chars * MAX_BYTES_PER_CHAR, Event.MAX_LENGTH - FIXED_ROOM);
    }

    /**
     * A record of its own, with no time, for a message that is too rare to need a reused writer.
     *
     * @param texts those that {@code fields} writes
     */
    public static <E extends MessageEncoderFlyweight> Event encode(E encoder, Consumer<E> fields, String... texts) {
        final EventWriter writer = new EventWriter();
        fields.accept(writer.begin(encoder, room(texts)));
        return writer.finish(encoder, Times.EARLIEST);
    }

    public <E extends MessageEncoderFlyweight> E begin(E encoder) {
        for (int i = 0; i < encoder.sbeBlockLength(); i += Long.BYTES) {
            buffer.putLong(Event.HEADER_LENGTH + i, 0, HeaderEncoder.BYTE_ORDER);
        }
        encoder.wrap(buffer, Event.HEADER_LENGTH);
        return encoder;
    }

    /** Begins a message whose texts and groups take up to {@code variableBytes}. */
    public <E extends MessageEncoderFlyweight> E begin(E encoder, int variableBytes) {
        if (buffer.capacity() < FIXED_ROOM + variableBytes) {
            buffer.wrap(new byte[BitUtil.findNextPositivePowerOfTwo(FIXED_ROOM + variableBytes)]);
        }
        return begin(encoder);
    }

    /** The record, valid until the next {@code begin}. */
    public Event finish(MessageEncoderFlyweight encoder, long time) {
        return finish(encoder, time, 0);
    }

    /** @param version the schema version in which the message last grew */
    Event finish(MessageEncoderFlyweight encoder, long time, int version) {
        header.blockLength(encoder.sbeBlockLength())
                .templateId(encoder.sbeTemplateId())
                .schemaId(HeaderEncoder.SCHEMA_ID)
                .version(version)
                .length(Event.HEADER_LENGTH + encoder.encodedLength())
                .time(time);
        return event.wrap(buffer, 0);
    }
}
