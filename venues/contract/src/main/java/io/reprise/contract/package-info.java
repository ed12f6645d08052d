/** The tests that every {@link io.reprise.live.Platform} must pass. Extend {@link io.reprise.contract.PlatformContract}. */
@org.jspecify.annotations.NullMarked
package io.reprise.contract;
