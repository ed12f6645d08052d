/** Books, trades and halts over FIX. It depends on no FIX library. */
@org.jspecify.annotations.NullMarked
package io.reprise.fix.internal.marketdata;
