package io.reprise.report.internal.measure;

import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.Position;

/** Receives the fills, orders, trades and equity of a {@link JournalPass}. The objects that it is given are reused. */
public interface AnalysisListener {

    /** An execution was booked. It comes before the trade that it closes, or opens. */
    default void onFill(Event execution, OrderState order, long quantity, long price, long fee) {}

    /** A fill is about to be taken back and made again, which may close and open trades. */
    default void onCorrected(CorrectedFill fill) {}

    /** The operator has accepted the venue's position, which may close and open trades. */
    default void onAdjusted() {}

    /** Once for each order: when the ledger forgets it, or at the end. */
    default void onOrder(OrderState order) {}

    default void onTradeOpened(Position position) {}

    default void onTrade(RoundTrip trade) {}

    /** The portfolio has been valued: an interval has ended, or the bars of an instant are all in. */
    default void onPoint(long time, Portfolio portfolio) {}

    default void onProblem(String problem) {}
}
