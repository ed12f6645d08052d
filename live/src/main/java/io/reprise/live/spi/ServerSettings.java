package io.reprise.live.spi;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.event.Source;
import java.nio.file.Path;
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
    /** Gives back a rate or a speed that a server can play at, and refuses any other. */
    public static double pace(String name, double value) {
        if (!(value > 0) || Double.isInfinite(value)) {
            throw new BadInputException("the " + name + " must be a number above 0, not " + value);
        }
        return value;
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
