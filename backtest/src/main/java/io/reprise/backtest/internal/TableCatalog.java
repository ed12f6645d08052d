package io.reprise.backtest.internal;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.time.Times;

/** The tables that a strategy may connect. */
public interface TableCatalog {
    /**
     * @param database its name; the default one's is empty
     * @throws BadInputException if there is no such database or table
     */
    Source table(String database, String name);

    /** When the first record of any table starts, or {@link Times#NEVER}. */
    long earliest();
}
