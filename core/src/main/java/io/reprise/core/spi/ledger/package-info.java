/** Orders, positions and the account, as they follow from a run's records. */
@NullMarked
package io.reprise.core.spi.ledger;

import org.jspecify.annotations.NullMarked;
