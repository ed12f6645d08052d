package io.reprise.fix.internal.orders;

/** The values of {@code OrdStatus} that Reprise tells apart. {@code ExecType} has the same values for the same events. */
final class OrdStatus {
    static final char NEW = '0';
    static final char PARTIALLY_FILLED = '1';
    static final char FILLED = '2';
    static final char DONE_FOR_DAY = '3';
    static final char CANCELED = '4';
    static final char PENDING_CANCEL = '6';
    static final char STOPPED = '7';
    static final char REJECTED = '8';
    static final char PENDING_NEW = 'A';
    static final char CALCULATED = 'B';
    static final char EXPIRED = 'C';
    static final char PENDING_REPLACE = 'E';

    private OrdStatus() {}
}
