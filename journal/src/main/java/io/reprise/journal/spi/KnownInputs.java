package io.reprise.journal.spi;

import io.reprise.codecs.GroupSizeEncodingDecoder;
import io.reprise.codecs.HeaderDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.Product;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.JournalCursor;
import io.reprise.core.spi.event.JournalMark;
import io.reprise.core.spi.event.RecordFlags;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import uk.co.real_logic.sbe.ir.Signal;
import uk.co.real_logic.sbe.ir.Token;

/**
 * Refuses an input that a later release wrote and this one would misread or pass over. What is known is taken from the
 * schema, so a new input needs no code here.
 */
public final class KnownInputs {
    /** By type; null for an id that the schema does not have. */
    private static final @Nullable Block[] MESSAGES = messages();

    /** A field that holds an enum or a set, each of which is one byte, and the values that it may have. */
    private record Choice(String name, int offset, int sinceVersion, BitSet values) {}

    /** A message's own fields, or those of each entry of a group. Groups do not nest. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Block(Choice[] choices, Block[] groups) {}

    private record Checked(JournalCursor records) implements JournalCursor {
        @Override
        public @Nullable Event next() {
            final Event record = records.next();
            return record == null ? null : require(record);
        }

        @Override
        public JournalMark mark() {
            return records.mark();
        }

        @Override
        public JournalMark markBefore() {
            return records.markBefore();
        }

        @Override
        public boolean skipTo(JournalMark mark) {
            return records.skipTo(mark);
        }

        @Override
        public boolean isPruned() {
            return records.isPruned();
        }

        @Override
        public double progress() {
            return records.progress();
        }

        @Override
        public void close() {
            records.close();
        }
    }

    private KnownInputs() {}

    /** The same records, each of which must pass {@link #require}. */
    public static JournalCursor only(JournalCursor records) {
        return new Checked(records);
    }

    /**
     * Decisions and notes always pass.
     *
     * @throws BadInputException if this is an input with an unknown id, version, flag or value of an enum
     */
    public static Event require(Event record) {
        if (!record.isInput()) {
            return record;
        }
        final Block message = MESSAGES[record.type()];
        if (message == null) {
            throw unknown(record, "is an input with the id " + record.type());
        }
        if (record.version() > HeaderDecoder.SCHEMA_VERSION) {
            throw unknown(record, "has version " + record.version() + " of the schema");
        }
        final int flags = record.flags() & ~(record.isMarketData() ? RecordFlags.ALL : RecordFlags.DELIVERED);
        if (flags != 0) {
            throw unknown(record, "has the flags 0x" + Integer.toHexString(flags));
        }
        if (message.choices.length > 0 || message.groups.length > 0) {
            requireChoices(record, message);
        }
        return record;
    }

    private static void requireChoices(Event record, Block message) {
        int at = record.offset() + Event.HEADER_LENGTH;
        requireChoices(record, message.choices, at);
        at += uint16(record, record.offset() + HeaderDecoder.blockLengthEncodingOffset());
        for (Block group : message.groups) {
            final int entryLength = uint16(record, at + GroupSizeEncodingDecoder.blockLengthEncodingOffset());
            final int entries = uint16(record, at + GroupSizeEncodingDecoder.numInGroupEncodingOffset());
            at += GroupSizeEncodingDecoder.ENCODED_LENGTH;
            for (int i = 0; i < entries; i++, at += entryLength) {
                requireChoices(record, group.choices, at);
            }
        }
    }

    private static void requireChoices(Event record, Choice[] choices, int block) {
        for (Choice choice : choices) {
            if (choice.sinceVersion <= record.version()) {
                final int value = Byte.toUnsignedInt(record.buffer().getByte(block + choice.offset));
                if (!choice.values.get(value)) {
                    throw unknown(record, "has the value " + value + " for " + choice.name);
                }
            }
        }
    }

    private static int uint16(Event record, int at) {
        return Short.toUnsignedInt(record.buffer().getShort(at, HeaderDecoder.BYTE_ORDER));
    }

    private static BadInputException unknown(Event record, String what) {
        final String type = MESSAGES[record.type()] == null ? "" : " (" + RecordSchema.nameOf(record.type()) + ")";
        return new BadInputException("record " + record.sequence() + type + " of the journal " + what
                + ", which Reprise " + Product.version() + " does not know; use a newer release");
    }

    private static @Nullable Block[] messages() {
        final @Nullable Block[] messages = new Block[Event.FIRST_DECISION];
        for (List<Token> tokens : RecordSchema.IR.messages()) {
            if (tokens.get(0).id() < messages.length) {
                messages[tokens.get(0).id()] = block(tokens);
            }
        }
        return messages;
    }

    /** @param tokens from the one that begins a message or a group to the one that ends it */
    private static Block block(List<Token> tokens) {
        final List<Choice> choices = new ArrayList<>();
        final List<Block> groups = new ArrayList<>();
        for (int i = 1; i < tokens.size() - 1; i += tokens.get(i).componentTokenCount()) {
            final List<Token> part = tokens.subList(i, i + tokens.get(i).componentTokenCount());
            final Signal type = part.get(1).signal();
            if (part.get(0).signal() == Signal.BEGIN_GROUP) {
                groups.add(block(part));
            } else if (type == Signal.BEGIN_ENUM || type == Signal.BEGIN_SET) {
                choices.add(choice(part));
            }
        }
        return new Block(choices.toArray(new Choice[0]), groups.toArray(new Block[0]));
    }

    /** @param tokens the field's and its type's, with one for each value or bit between them */
    private static Choice choice(List<Token> tokens) {
        final Token field = tokens.get(0);
        if (tokens.get(1).encodedLength() != 1) {
            throw new IllegalStateException("the field " + field.name() + " of an input is wider than a byte");
        }
        final BitSet values = new BitSet();
        int bits = 0;
        for (Token token : tokens) {
            if (token.signal() == Signal.VALID_VALUE) {
                values.set((int) token.encoding().constValue().longValue());
            } else if (token.signal() == Signal.CHOICE) {
                bits |= 1 << token.encoding().constValue().longValue();
            }
        }
        for (int subset = 0; bits != 0 && subset <= bits; subset++) {
            values.set(subset, (subset & ~bits) == 0);
        }
        return new Choice(field.name(), field.offset(), field.version(), values);
    }
}
