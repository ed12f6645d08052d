/** The engine thread of a live run, as one object that is driven a step at a time. */
@org.jspecify.annotations.NullMarked
package io.reprise.live.internal.engine;
