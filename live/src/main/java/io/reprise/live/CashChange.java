package io.reprise.live;

/** Why an account changed with no order. Only platforms name these, so a later release may add more. */
public enum CashChange {
    /** A deposit or a withdrawal. It changes the equity, and is no profit or loss. */
    TRANSFER,
    DIVIDEND,
    INTEREST,

    /** A fee that no fill carried. */
    FEE
}
