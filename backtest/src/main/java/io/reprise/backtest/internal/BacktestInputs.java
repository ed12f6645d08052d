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
import org.jspecify.annotations.Nullable;

/** What a backtest is given besides its strategy: data, settings, script, period and seed. */
public final class BacktestInputs {
    private final List<MarketData> data;
    private final Map<String, Database> databases;
    private final ConfigBuilder settings;
    private final CommandScript commands;
    private final Consumer<String> notes;
    private TimeOrDate from = TimeOrDate.of(Times.EARLIEST);
    private TimeOrDate tradeFrom = TimeOrDate.of(Times.EARLIEST);
    private TimeOrDate to = TimeOrDate.of(Times.NEVER);
    private long seed;

    /** Each is made when it is first needed, since that reads data. */
    private @Nullable List<Source> sources;

    private @Nullable RunDates dates;

    public BacktestInputs() {
        data = new ArrayList<>();
        databases = new LinkedHashMap<>();
        settings = new ConfigBuilder();
        commands = new CommandScript();
        notes = note -> {};
    }

    private BacktestInputs(BacktestInputs given, Consumer<String> notes) {
        data = given.data;
        databases = given.databases;
        settings = given.settings;
        commands = given.commands;
        from = given.from;
        tradeFrom = given.tradeFrom;
        to = given.to;
        seed = given.seed;
        this.notes = notes;
    }

    /**
     * These inputs for one backtest or sweep, which opens the data once.
     *
     * @param notes takes what is assumed of the data
     */
    public BacktestInputs forRun(Consumer<String> notes) {
        return new BacktestInputs(this, notes);
    }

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

    /** The commands as they are given. */
    public CommandScript commands() {
        return commands;
    }

    /** The commands and the end of the warm-up, each with its time. */
    public CommandScript script() {
        return commands.resolved(tradeFrom.resolve(date -> dates().first(date)), date -> dates().commandTime(date));
    }

    public long from() {
        return from.resolve(date -> dates().first(date));
    }

    public long to() {
        return to.resolve(date -> dates().last(date));
    }

    /** Looks at the data. */
    public RunDates dates() {
        if (dates == null) {
            final Config config = settings.config();
            dates = RunDates.of(sources(), new DatabaseCatalog(databases, config, notes), config, notes);
        }
        return dates;
    }

    public long seed() {
        return seed;
    }

    public void from(TimeOrDate time) {
        from = time;
    }

    public void tradeFrom(TimeOrDate time) {
        tradeFrom = time;
    }

    public void to(TimeOrDate time) {
        to = time;
    }

    public void seed(long value) {
        seed = value;
    }

    /** Looks at the data. */
    public BacktestData market() {
        if (from() > to()) {
            throw new BadInputException("the run would begin at " + Times.format(from()) + ", after its end at "
                    + Times.format(to()) + "; swap --from and --to");
        }
        final Config config = settings.config();
        return new BacktestData(sources(), new DatabaseCatalog(databases, config, notes), config, from(), to(), notes);
    }

    public RunHeader header(StrategyCode code, Json arguments, Config config) {
        return LoadedStrategyCode.header(code, ModeCode.BACKTEST, arguments, config, seed, RunHeader.ALL_FEATURES);
    }

    private List<Source> sources() {
        if (sources == null) {
            sources = Dataset.sources(data, notes);
        }
        return sources;
    }
}
