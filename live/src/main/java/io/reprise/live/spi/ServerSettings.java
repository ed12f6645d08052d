package io.reprise.live.spi;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.engine.EngineClock;
import io.reprise.core.spi.event.Source;
import io.reprise.data.MarketData;
import io.reprise.data.spi.Dataset;
import io.reprise.data.spi.Sources;
import io.reprise.journal.spi.RunFolder;
import io.reprise.live.Holdings;
import io.reprise.live.internal.server.Playback;
import io.reprise.simulator.spi.CostModels;
import io.reprise.simulator.spi.SimulationLoop;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/**
 * What a server is given.
 *
 * @param rate records a second, or 0
 * @param speed a multiple of the data's own pace, or 0. With neither, it plays as fast as the client reads
 * @param token what a client must give; empty for nothing
 * @param id not 0, and different each time that a server starts
 * @param log takes a line for each connection, and each refusal
 */
public record ServerSettings(
        Source data,
        Config config,
        double rate,
        double speed,
        boolean lockstep,
        String token,
        long id,
        Path folder,
        Consumer<String> log) {
    /**
     * Checks the folder, and then opens the data.
     *
     * @throws BadInputException if there is no data, or it or the folder is wrong
     */
    public static Source openData(List<MarketData> data, Config config, Path folder, Consumer<String> log) {
        if (data.isEmpty()) {
            throw new BadInputException("there is no data to serve; give some with --data FILE");
        }
        new RunFolder(folder, folder, false).check();
        return Sources.merge(
                data.stream().map(each -> Dataset.of(each).source(log)).toList(), config);
    }

    /** Gives back a rate or a speed that a server can play at, and refuses any other. */
    public static double pace(String name, double value) {
        if (!(value > 0) || Double.isInfinite(value)) {
            throw new BadInputException("the " + name + " must be a number above 0, not " + value);
        }
        return value;
    }

    /**
     * Comes before a server listens or makes its folder.
     *
     * @throws BadInputException if the data has no records, or the configuration does not suit it
     */
    public void requireServable() {
        data.streams()
                .forEach(
                        new SimulationLoop((event, time) -> {}, new EngineClock(), config, CostModels.CONFIGURED)
                                ::define);
        new Playback(this).close();
    }

    public void createFolder() {
        new RunFolder(folder, folder, false).create("");
    }

    public Holdings openingAccount() {
        return new Holdings(config.account().cash(), List.of());
    }

    public boolean isFlatOut() {
        return rate == 0 && speed == 0;
    }

    public static BadInputException tooLarge(ArithmeticException overflow) {
        return new BadInputException(
                "an amount grew too large for the server's account; lower precision.money in its configuration",
                overflow);
    }
}
