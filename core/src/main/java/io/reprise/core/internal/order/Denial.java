package io.reprise.core.internal.order;

import io.reprise.api.RejectReason;
import io.reprise.api.TradingStatus;

/** Why a request failed the engine's checks. */
record Denial(RejectReason reason, String text) {
    static Denial notTrading(TradingStatus status, String symbol) {
        // A strategy hears these texts and may act on them, so a replay needs each as it was.
        final String text = switch (status) {
            case BACKFILLING -> "the run is backfilling";
            case CATCHING_UP -> "the run is catching up on data that it missed";
            case DISCONNECTED -> "the run is disconnected from its platform";
            case RECONCILING -> "the run is reconciling " + symbol + " with the venue";
            case POSITIONS_DIFFER -> "the venue has another position or other orders in " + symbol + " than the run";
            case STALE_DATA -> "the run has no fresh data";
            case HALTED_BY_VENUE -> "the venue has halted trading in " + symbol;
            case SUSPENDED -> "the run is being suspended";
            case ENDED -> "the run has ended";
            case TRADING -> throw new IllegalArgumentException(symbol + " is trading");
        };
        return new Denial(RejectReason.NOT_TRADING, text);
    }
}
