/** Reaches a broker or an exchange over FIX 4.4, and offers the simulated venue the same way. */
@org.jspecify.annotations.NullMarked
package io.reprise.fix;
