package io.reprise.journal.internal;

import io.reprise.codecs.StreamDefinedDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.journal.spi.RecordSchema;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import org.agrona.collections.LongHashSet;

/** Picks the records that concern some symbols, or all if there are none. It must see every record, in order. */
public final class SymbolFilter {
    private final List<String> defined = new ArrayList<>();
    private final BitSet streams = new BitSet();
    private final BitSet plots = new BitSet();
    private final LongHashSet orders = new LongHashSet();
    private final Set<String> symbols;

    public SymbolFilter(Set<String> symbols) {
        this.symbols = symbols;
    }

    public boolean accepts(Event event) {
        if (symbols.isEmpty()) {
            return true;
        }
        if (event.isMarketData()) {
            return streams.get(event.stream());
        }
        final int stream = RecordSchema.streamOf(event);
        final long order = RecordSchema.orderOf(event);
        final int plot = RecordSchema.plotOf(event);
        if (event.type() == StreamDefinedDecoder.TEMPLATE_ID) {
            final String symbol = StreamInfo.decode(event).symbol();
            defined.add(symbol);
            streams.set(stream, symbols.contains(symbol));
        }
        // A report goes with its order, as it does in the ledger, whatever stream it names.
        final boolean named =
                stream >= 0 && streams.get(stream) && (order == RecordSchema.ABSENT || event.isDecision());
        if (named && order != RecordSchema.ABSENT) {
            orders.add(order);
        } else if (named && plot != RecordSchema.ABSENT) {
            plots.set(plot);
        }
        return named || orders.contains(order) || (plot != RecordSchema.ABSENT && plots.get(plot));
    }

    /** @throws BadInputException if a symbol has not been defined */
    public void requireAllSeen() {
        for (String symbol : symbols) {
            if (!defined.contains(symbol)) {
                throw new BadInputException("the run has no symbol " + symbol + "; `--type StreamDefined` lists its "
                        + defined.size() + (defined.isEmpty() ? "" : ", such as " + defined.get(0)));
            }
        }
    }
}
