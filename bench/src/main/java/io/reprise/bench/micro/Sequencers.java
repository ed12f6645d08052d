package io.reprise.bench.micro;

import io.reprise.api.Json;
import io.reprise.api.Strategy;
import io.reprise.bench.SyntheticQuotes;
import io.reprise.codecs.ModeCode;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.engine.Sequencer;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.replay.StrategyCode;
import io.reprise.replay.spi.LoadedStrategyCode;
import java.util.Map;

/** Starts a strategy in a sequencer that has no journal and no venue, ready for {@link SyntheticQuotes}. */
final class Sequencers {
    private Sequencers() {}

    static Sequencer start(Strategy strategy) {
        final RunHeader header = LoadedStrategyCode.header(
                StrategyCode.of(strategy.getClass()),
                ModeCode.BACKTEST,
                Json.of(Map.of()),
                Config.defaults(),
                0,
                RunHeader.ALL_FEATURES);
        final Sequencer sequencer = new Sequencer(header, strategy, record -> {}, decision -> {}, warning -> {});
        sequencer.open(0);
        sequencer.input(new SyntheticQuotes(0).streams().get(0).encode(0, 0), 0);
        sequencer.start();
        sequencer.prepare();
        return sequencer;
    }
}
