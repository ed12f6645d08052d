/** The acceptor: the simulated venue and its data, as FIX messages. */
@NullMarked
package io.reprise.fix.internal.server;

import org.jspecify.annotations.NullMarked;
