/** Orders, fills and the account over FIX. It depends on no FIX library. */
@org.jspecify.annotations.NullMarked
package io.reprise.fix.internal.orders;
