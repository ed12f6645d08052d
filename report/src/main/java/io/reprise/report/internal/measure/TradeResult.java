package io.reprise.report.internal.measure;

import io.reprise.report.Direction;

/** What the statistics need of a closed trade. It is reused. */
final class TradeResult {
    String symbol = "";
    Direction direction = Direction.LONG;
    double nanos;
    long profit;
    long worst;
    long best;
}
