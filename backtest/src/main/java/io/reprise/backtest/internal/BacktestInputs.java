package io.reprise.backtest.internal;

import io.reprise.api.Json;
import io.reprise.codecs.ModeCode;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.ConfigBuilder;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.time.Times;
import io.reprise.data.Database;
import io.reprise.data.MarketData;
import io.reprise.data.spi.Dataset;
import io.reprise.replay.StrategyCode;
import io.reprise.replay.spi.LoadedStrategyCode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** What a backtest is given besides its strategy: data, settings, script, period and seed. */
public final class BacktestInputs {
    private final List<MarketData> data = new ArrayList<>();
    private final Map<String, Database> databases = new LinkedHashMap<>();
    private final ConfigBuilder settings = new ConfigBuilder();
    private final CommandScript script = new CommandScript();
    private long from = Times.EARLIEST;
    private long to = Times.NEVER;
    private long seed;

    public void add(MarketData instruments) {
        data.add(Dataset.of(instruments));
    }

    public void addStream(String name, MarketData stream) {
        data.add(Dataset.untradable(stream.as(name)));
    }

    public Map<String, Database> databases() {
        return databases;
    }

    public ConfigBuilder settings() {
        return settings;
    }

    public CommandScript script() {
        return script;
    }

    public long from() {
        return from;
    }

    public long to() {
        return to;
    }

    public long seed() {
        return seed;
    }

    public void from(long time) {
        from = time;
    }

    public void to(long time) {
        to = time;
    }

    public void seed(long value) {
        seed = value;
    }

    /** Looks at the data. */
    public BacktestData market(Consumer<String> notes) {
        if (from > to) {
            throw new BadInputException("the run would begin at " + Times.format(from) + ", after its end at "
                    + Times.format(to) + "; swap --from and --to");
        }
        final Config config = settings.config();
        final List<Source> sources = Dataset.sources(data, notes);
        return new BacktestData(sources, new DatabaseCatalog(databases, config, notes), config, from, to, notes);
    }

    public RunHeader header(StrategyCode code, Json arguments, Config config) {
        return LoadedStrategyCode.header(code, ModeCode.BACKTEST, arguments, config, seed, RunHeader.ALL_FEATURES);
    }
}
