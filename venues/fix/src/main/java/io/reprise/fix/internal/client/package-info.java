/** The initiator: a run's requests as FIX messages, and the venue's messages as reports and data. */
@org.jspecify.annotations.NullMarked
package io.reprise.fix.internal.client;
