package io.reprise.contract;

import java.nio.file.Path;

/** Shows that the contract can be met whole, with the abilities that the socket platform lacks. */
class MemoryPlatformTest extends PlatformContract {
    @Override
    protected TestVenue openVenue(Path folder) {
        return new MemoryVenue();
    }
}
