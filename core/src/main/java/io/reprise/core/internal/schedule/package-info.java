/** When intervals end and timers fire. */
@org.jspecify.annotations.NullMarked
package io.reprise.core.internal.schedule;
