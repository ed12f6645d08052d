package io.reprise.fix;

import io.reprise.contract.PlatformContract;
import io.reprise.contract.TestVenue;
import io.reprise.data.MarketData;
import java.nio.file.Path;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

@Execution(ExecutionMode.CONCURRENT)
class FixPlatformTest extends PlatformContract {
    @Override
    protected TestVenue openVenue(Path folder) throws Exception {
        return new FixServerVenue(folder, MarketData.synthetic(1, 5_000), "");
    }
}
