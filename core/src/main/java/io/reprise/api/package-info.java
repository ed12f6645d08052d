/** All that a strategy imports. Begin with {@link io.reprise.api.Strategy}. */
@org.jspecify.annotations.NullMarked
package io.reprise.api;
