/** Turns what a platform says of terms, balances, fees and cash into a run's records. */
@org.jspecify.annotations.NullMarked
package io.reprise.live.internal.money;
