/** Orders, positions, order books and the account, as they follow from a run's records. */
@org.jspecify.annotations.NullMarked
package io.reprise.core.spi.ledger;
