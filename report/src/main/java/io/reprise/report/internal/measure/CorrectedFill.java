package io.reprise.report.internal.measure;

import io.reprise.api.Side;
import io.reprise.core.spi.ledger.BookedFill;

/**
 * A fill with the terms that its latest correction gave it. Of a bust, the quantity is 0.
 *
 * @param sequence of the record that first reported it, or 0 if this journal has none
 * @param venueTime as that record has it
 */
public record CorrectedFill(
        long sequence, long venueTime, long order, int stream, Side side, String tag, BookedFill terms) {}
