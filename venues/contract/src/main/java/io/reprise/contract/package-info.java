/** The tests that every {@link io.reprise.live.Platform} must pass. Extend {@link io.reprise.contract.PlatformContract}. */
@NullMarked
package io.reprise.contract;

import org.jspecify.annotations.NullMarked;
