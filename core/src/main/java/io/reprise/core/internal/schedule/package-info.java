/** When intervals end and timers fire. */
@NullMarked
package io.reprise.core.internal.schedule;

import org.jspecify.annotations.NullMarked;
