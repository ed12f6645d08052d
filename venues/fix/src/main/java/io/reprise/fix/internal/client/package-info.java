/** The initiator: a run's requests as FIX messages, and the venue's messages as reports and data. */
@NullMarked
package io.reprise.fix.internal.client;

import org.jspecify.annotations.NullMarked;
