/** Runs a journal through its strategy again, to verify, debug, explain or compare runs. */
@NullMarked
package io.reprise.replay;

import org.jspecify.annotations.NullMarked;
