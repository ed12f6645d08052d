package io.reprise.core.spi.event;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Json;
import io.reprise.codecs.BarEncoder;
import io.reprise.codecs.HeaderDecoder;
import io.reprise.codecs.ModeCode;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.Rules;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RunHeaderTest {
    @Test
    void shouldJournalTheLatestRulesForANewRun() {
        assertThat(RunHeader.decode(opening(Config.defaults())).config().rules())
                .isEqualTo(new Rules(3));
    }

    @Test
    void shouldRefuseRulesThatAreNewerThanItKnows() {
        Event opening = opening(Config.defaults().withRules(new Rules(Rules.LATEST.version() + 1)));

        assertThatThrownBy(() -> RunHeader.decode(opening))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("rules version " + (Rules.LATEST.version() + 1));
    }

    /** Tables, sweeps' identities and the wire protocol all hold these bytes. */
    @Test
    void shouldLeaveTheSchemaVersionOfOtherRecordsAtZero() {
        Event bar = EventWriter.encode(new BarEncoder(), message -> {});

        assertThat(new HeaderDecoder().wrap(bar.buffer(), 0).version()).isZero();
    }

    private static Event opening(Config config) {
        return new RunHeader(ModeCode.BACKTEST, "s", "s", "", Json.of(Map.of()), config, 0, 0, "", "").encode(0);
    }
}
