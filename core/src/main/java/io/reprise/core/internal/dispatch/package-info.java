/** Calls the strategy's handlers, and emits what the strategy decides. */
@org.jspecify.annotations.NullMarked
package io.reprise.core.internal.dispatch;
