package io.reprise.fix.internal.client;

import io.reprise.fix.internal.FixFields;
import io.reprise.fix.internal.message.Fields;
import io.reprise.fix.internal.message.Outgoing;
import io.reprise.fix.internal.message.Tag;
import java.util.List;
import java.util.function.UnaryOperator;
import quickfix.FieldMap;
import quickfix.Group;
import quickfix.Message;

/**
 * A message of QuickFIX/J, or an entry of one of its groups, as {@link Fields}.
 *
 * @param clientOrderIds gives Reprise's own id for each {@code ClOrdID} that the venue names
 */
record QuickFixFields(FieldMap fields, UnaryOperator<String> clientOrderIds) implements Fields {
    QuickFixFields(FieldMap fields) {
        this(fields, UnaryOperator.identity());
    }

    static Message toMessage(Outgoing outgoing) {
        final Message message = FixFields.message(outgoing.type());
        outgoing.fields().forEach(message::setString);
        outgoing.groups().forEach((countTag, group) -> {
            for (String value : group.values()) {
                final Group entry = new Group(countTag, group.tag());
                entry.setString(group.tag(), value);
                message.addGroup(entry);
            }
        });
        return message;
    }

    @Override
    public String text(int tag) {
        final String text = fields.isSetField(tag) ? FixFields.text(fields, tag) : outsideBody(tag);
        return tag == Tag.CL_ORD_ID || tag == Tag.ORIG_CL_ORD_ID || tag == Tag.BUSINESS_REJECT_REF_ID
                ? clientOrderIds.apply(text)
                : text;
    }

    /** The fields of a group with one entry that the dictionary could not parse are among the message's own. */
    @Override
    public List<Fields> groups(int tag) {
        if (!fields.hasGroup(tag) || fields.getGroupCount(tag) == 0) {
            return text(tag).equals("1") ? List.of(this) : List.of();
        }
        return fields.getGroups(tag).stream().<Fields>map(QuickFixFields::new).toList();
    }

    @Override
    public String toString() {
        return fields instanceof Message message && message.toRawString() != null
                ? message.toRawString()
                : fields.toString();
    }

    /** QuickFIX/J stops parsing at a field that it cannot place, so the later ones are only in the message's text. */
    private String outsideBody(int tag) {
        if (!(fields instanceof Message message)) {
            return "";
        }
        if (message.getHeader().isSetField(tag) || message.getException() == null) {
            return FixFields.text(message.getHeader(), tag);
        }
        final String raw = message.toRawString();
        final int at = raw.indexOf("\u0001" + tag + "=");
        return at < 0 ? "" : raw.substring(raw.indexOf('=', at) + 1, raw.indexOf('\u0001', at + 1));
    }
}
