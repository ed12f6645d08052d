/** Calls the strategy's handlers, and emits what the strategy decides. */
@NullMarked
package io.reprise.core.internal.dispatch;

import org.jspecify.annotations.NullMarked;
