package io.reprise.live.internal.engine;

import io.reprise.codecs.LiveOpenedDecoder;
import io.reprise.codecs.StartDecoder;
import io.reprise.codecs.TakeOverBeganDecoder;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;

/**
 * Where a live run stands among the runs that have had its id, as its opening records say.
 *
 * @param generation how many runs had the id before
 * @param takeOver the name of the take-over that began it; empty for the first run
 */
public record Lineage(String run, int generation, String takeOver) {
    /** Reads the opening records. The id is empty for a backtest. */
    public static Lineage read(Cursor journal) {
        Lineage found = new Lineage("", 0, "");
        for (Event event = journal.next();
                event != null && event.type() != StartDecoder.TEMPLATE_ID;
                event = journal.next()) {
            if (event.type() == LiveOpenedDecoder.TEMPLATE_ID) {
                found = new Lineage(event.as(new LiveOpenedDecoder()).run(), 0, "");
            } else if (event.type() == TakeOverBeganDecoder.TEMPLATE_ID) {
                final TakeOverBeganDecoder in = event.as(new TakeOverBeganDecoder());
                found = new Lineage(found.run, in.generation(), in.takeOver());
            }
        }
        return found;
    }

    /** Tells the run from every other, wherever its folder is. */
    public String identity() {
        return run + "/" + takeOver;
    }
}
