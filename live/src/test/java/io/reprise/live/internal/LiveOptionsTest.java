package io.reprise.live.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Json;
import io.reprise.api.Strategy;
import io.reprise.codecs.ModeCode;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.replay.StrategyCode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LiveOptionsTest {
    private static final Path RUN = Path.of("run");

    public static final class Mine extends Strategy {}

    @Test
    void shouldRecoverABuiltInStrategyWhoseBytesHaveChanged() {
        StrategyCode cross = StrategyCode.find("sma-cross");

        assertThat(asking(cross).runSettings(RUN, withOtherBytes(cross)).code()).isSameAs(cross);
    }

    @Test
    void shouldRefuseAnotherBuiltInStrategyAndAUsersChangedCode() {
        StrategyCode mine = StrategyCode.of(Mine.class);
        RunHeader ofPairs = withOtherBytes(StrategyCode.find("pairs"));

        assertThatThrownBy(() -> asking(StrategyCode.find("sma-cross")).runSettings(RUN, ofPairs))
                .hasMessageContaining("began with other code");
        assertThatThrownBy(() -> asking(mine).runSettings(RUN, withOtherBytes(mine)))
                .hasMessageContaining("began with other code");
    }

    private static LiveOptions asking(StrategyCode code) {
        return new LiveOptions(code, Map.of(), null, null, List.of(), false, 0, false);
    }

    private static RunHeader withOtherBytes(StrategyCode code) {
        return new RunHeader(
                ModeCode.LIVE,
                code.name(),
                code.type().getName(),
                "0".repeat(64),
                Json.of(Map.of()),
                Config.defaults(),
                0,
                0,
                "0.0.1",
                "2024a");
    }
}
