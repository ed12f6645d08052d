/** Runs a journal through its strategy again, to verify, debug, explain or compare runs. */
@org.jspecify.annotations.NullMarked
package io.reprise.replay;
