/** FIX messages as the order and market data logic sees them, apart from the library that carries them. */
@org.jspecify.annotations.NullMarked
package io.reprise.fix.internal.message;
