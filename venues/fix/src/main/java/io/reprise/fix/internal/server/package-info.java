/** The acceptor: the simulated venue and its data, as FIX messages. */
@org.jspecify.annotations.NullMarked
package io.reprise.fix.internal.server;
