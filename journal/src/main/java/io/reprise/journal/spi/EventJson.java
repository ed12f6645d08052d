package io.reprise.journal.spi;

import io.reprise.api.Json;
import io.reprise.codecs.HeaderDecoder;
import io.reprise.codecs.StreamDefinedDecoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.RecordFlags;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;
import uk.co.real_logic.sbe.ir.Token;
import uk.co.real_logic.sbe.otf.AbstractTokenListener;
import uk.co.real_logic.sbe.otf.OtfMessageDecoder;
import uk.co.real_logic.sbe.otf.Types;

/**
 * Shows any record as JSON, by the schema itself, so a new message needs no code here. Show it a run's stream
 * definitions, and it names streams by their symbols.
 */
public final class EventJson {
    private static final Set<String> TIMES = Set.of("start", "end", "sourceTime", "expiry", "deadline", "sentTime");
    private static final String JSON_SUFFIX = "Json";

    private final HeaderDecoder header = new HeaderDecoder();
    private final List<String> symbols = new ArrayList<>();

    /** Learns the symbol if this is a stream's definition. {@link #toJson} does so too. */
    public void observe(Event event) {
        if (event.type() == StreamDefinedDecoder.TEMPLATE_ID
                && event.as(new StreamDefinedDecoder()).stream() == symbols.size()) {
            symbols.add(StreamInfo.decode(event).symbol());
        }
    }

    /** {@code seq}, {@code time} and {@code type}, then the message's fields, and then each flag that is set. */
    public Json toJson(Event event) {
        observe(event);
        final List<Token> tokens = RecordSchema.IR.getMessage(event.type());
        final Fields fields = new Fields();
        fields.put("seq", event.sequence());
        fields.put("time", Times.format(event.time()));
        fields.put("type", RecordSchema.nameOf(event.type()));
        if (tokens == null) {
            fields.put("typeId", event.type());
        } else {
            final int blockLength = header.wrap(event.buffer(), event.offset()).blockLength();
            OtfMessageDecoder.decode(
                    event.buffer(), event.offset() + Event.HEADER_LENGTH, event.version(), blockLength, tokens, fields);
        }
        fields.putFlags(event);
        return Json.of(fields.message);
    }

    /** Collects one message. The schema's only composite is a decimal, and its groups do not nest. */
    private final class Fields extends AbstractTokenListener {
        private final Map<String, @Nullable Object> message = new LinkedHashMap<>();
        private Map<String, @Nullable Object> current = message;
        private List<Object> group = new ArrayList<>();
        private @Nullable String decimal;
        private long mantissa;

        @Override
        public void onEncoding(Token field, DirectBuffer buffer, int index, Token type, int version) {
            if (field.version() > version) {
                // The record is older than the field.
                return;
            }
            if (type.encoding().primitiveType() == uk.co.real_logic.sbe.PrimitiveType.DOUBLE) {
                put(field.name(), buffer.getDouble(index, HeaderDecoder.BYTE_ORDER));
                return;
            }
            final long value = Types.getLong(buffer, index, type.encoding());
            if (decimal != null && type.name().equals("mantissa")) {
                mantissa = value;
            } else if (decimal != null) {
                put(decimal, mantissa == Decimals.NONE ? null : Decimals.toDecimal(mantissa, (int) value));
            } else if (TIMES.contains(field.name())) {
                put(field.name(), value == Times.NEVER ? null : Times.format(value));
            } else {
                put(field.name(), value);
                if (field.name().equals("stream") && value >= 0 && value < symbols.size()) {
                    put("symbol", symbols.get((int) value));
                }
            }
        }

        @Override
        public void onEnum(
                Token field, DirectBuffer buffer, int index, List<Token> tokens, int from, int to, int version) {
            final long value = Types.getLong(buffer, index, tokens.get(from + 1).encoding());
            // A value that this release has no name for stays a number.
            put(field.name(), value);
            for (Token choice : tokens.subList(from + 1, to)) {
                if (choice.encoding().constValue().longValue() == value) {
                    put(field.name(), tokens.get(from).name().equals("Bool") ? (Object) (value != 0) : choice.name());
                }
            }
        }

        @Override
        public void onBitSet(
                Token field, DirectBuffer buffer, int index, List<Token> tokens, int from, int to, int version) {
            final long bits = Types.getLong(buffer, index, tokens.get(from + 1).encoding());
            put(
                    field.name(),
                    tokens.subList(from + 1, to).stream()
                            .filter(bit -> (bits >> bit.encoding().constValue().longValue() & 1) != 0)
                            .map(Token::name)
                            .toList());
        }

        @Override
        public void onBeginComposite(Token field, List<Token> tokens, int from, int to) {
            decimal = field.name();
        }

        @Override
        public void onEndComposite(Token field, List<Token> tokens, int from, int to) {
            decimal = null;
        }

        @Override
        public void onGroupHeader(Token token, int count) {
            group = new ArrayList<>();
            put(token.name(), group);
        }

        @Override
        public void onBeginGroup(Token token, int index, int count) {
            current = new LinkedHashMap<>();
            group.add(current);
        }

        @Override
        public void onEndGroup(Token token, int index, int count) {
            current = message;
        }

        @Override
        public void onVarData(Token field, DirectBuffer buffer, int index, int length, Token type) {
            if (length == 0 && field.name().endsWith(JSON_SUFFIX)) {
                return;
            }
            final String text = buffer.getStringWithoutLengthUtf8(index, length);
            final String name = field.name();
            if (name.equals("record")) {
                final int held = new HeaderDecoder().wrap(buffer, index).templateId();
                put(name, RecordSchema.nameOf(held));
            } else if (name.endsWith(JSON_SUFFIX)) {
                put(name.substring(0, name.length() - JSON_SUFFIX.length()), Json.parse(text));
            } else {
                put(name, text);
            }
        }

        private void putFlags(Event event) {
            putFlag(event, RecordFlags.ENDS_INTERVAL, "endsInterval");
            putFlag(event, RecordFlags.DELIVERED, "delivered");
            putFlag(event, RecordFlags.MATCHED, "matched");
            if (event.hasFlag(~RecordFlags.ALL)) {
                put("unknownFlags", event.flags() & ~RecordFlags.ALL);
            }
        }

        private void putFlag(Event event, int flag, String name) {
            if (event.hasFlag(flag)) {
                put(name, true);
            }
        }

        private void put(String name, @Nullable Object value) {
            current.put(name, value);
        }
    }
}
