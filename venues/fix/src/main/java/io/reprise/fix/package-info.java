/** Reaches a broker or an exchange over FIX 4.4, and offers the simulated venue the same way. */
@NullMarked
package io.reprise.fix;

import org.jspecify.annotations.NullMarked;
