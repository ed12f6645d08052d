/** What can go wrong with a run. Everything under {@code internal} may change in any release. */
@org.jspecify.annotations.NullMarked
package io.reprise.core;
