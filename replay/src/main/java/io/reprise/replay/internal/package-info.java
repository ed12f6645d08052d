/** Feeding a journal to a processor, and comparing what it decides with what was recorded. */
@org.jspecify.annotations.NullMarked
package io.reprise.replay.internal;
