package io.reprise.journal.spi;

import static java.util.Objects.requireNonNull;

import io.reprise.codecs.HeaderDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.Event;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import uk.co.real_logic.sbe.ir.Ir;
import uk.co.real_logic.sbe.ir.IrDecoder;
import uk.co.real_logic.sbe.ir.Signal;
import uk.co.real_logic.sbe.ir.Token;

/** What the schema itself says of each type of record, so that a new message needs no code to be found or shown. */
public final class RecordSchema {
    /** What a record gives for a field that it does not have. */
    public static final int ABSENT = -1;

    static final Ir IR = load();

    /** Type ids under 100 are inputs, those under 200 decisions, and the rest notes. */
    private static final List<String> KINDS = List.of("input", "decision", "note");

    private static final List<Token> TYPES = IR.messages().stream()
            .map(tokens -> tokens.get(0))
            .filter(message -> message.id() < Event.FIRST_TRANSIENT)
            .sorted(Comparator.comparingInt(Token::id))
            .toList();
    private static final int[] STREAM_OFFSETS = offsetsOf("stream");
    private static final int[] ORDER_OFFSETS = offsetsOf("order");
    private static final int[] PLOT_OFFSETS = offsetsOf("plot");

    private RecordSchema() {}

    /** The ids of the type, or of the kind of types, with this name in any letter case. */
    public static BitSet typesNamed(String name) {
        final BitSet ids = new BitSet();
        for (Token type : TYPES) {
            final String kind = KINDS.get(Math.min(type.id() / 100, KINDS.size() - 1));
            if (type.name().equalsIgnoreCase(name.strip()) || kind.equalsIgnoreCase(name.strip())) {
                ids.set(type.id());
            }
        }
        if (ids.isEmpty()) {
            throw new BadInputException("no record has the type \"" + name + "\"; give " + String.join(", ", KINDS)
                    + ", or one of " + TYPES.stream().map(Token::name).collect(Collectors.joining(", ")));
        }
        return ids;
    }

    /** The message's name, or {@code Unknown} if this release has no such message. */
    static String nameOf(int type) {
        final List<Token> tokens = IR.getMessage(type);
        return tokens == null ? "Unknown" : tokens.get(0).name();
    }

    public static int streamOf(Event event) {
        return intAt(event, STREAM_OFFSETS);
    }

    public static long orderOf(Event event) {
        final int at = locate(event, ORDER_OFFSETS);
        return at == ABSENT ? ABSENT : event.buffer().getLong(at, HeaderDecoder.BYTE_ORDER);
    }

    public static int plotOf(Event event) {
        return intAt(event, PLOT_OFFSETS);
    }

    private static int intAt(Event event, int[] offsets) {
        final int at = locate(event, offsets);
        return at == ABSENT ? ABSENT : event.buffer().getInt(at, HeaderDecoder.BYTE_ORDER);
    }

    private static int locate(Event event, int[] offsets) {
        return event.type() >= offsets.length || offsets[event.type()] == ABSENT
                ? ABSENT
                : event.offset() + Event.HEADER_LENGTH + offsets[event.type()];
    }

    private static int[] offsetsOf(String field) {
        final int[] offsets = new int[TYPES.get(TYPES.size() - 1).id() + 1];
        Arrays.fill(offsets, ABSENT);
        for (Token type : TYPES) {
            IR.getMessage(type.id()).stream()
                    .filter(token ->
                            token.signal() == Signal.BEGIN_FIELD && token.name().equals(field))
                    .forEach(token -> offsets[type.id()] = token.offset());
        }
        return offsets;
    }

    private static Ir load() {
        try (InputStream in = requireNonNull(HeaderDecoder.class.getResourceAsStream("reprise.sbeir"));
                IrDecoder decoder = new IrDecoder(ByteBuffer.wrap(in.readAllBytes()))) {
            return decoder.decode();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
