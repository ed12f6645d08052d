package io.reprise.simulator.internal;

import static io.reprise.simulator.internal.VenueDriver.NONE;
import static io.reprise.simulator.internal.VenueDriver.UNITS;
import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.codecs.ExecutionDecoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Prices walk in whole units about zero, so that ties, gaps and both signs are common. */
class NaiveModelTest {
    private static final long ONE = UNITS.one();
    private static final int STEPS = 4_000;

    private final NaiveVenue model = new NaiveVenue();
    private final List<NaiveVenue.Fill> fills = new ArrayList<>();
    private final VenueDriver driver =
            new VenueDriver(VenueDriver.venue("{\"simulator\": {\"volumeShare\": 0.5}}"), this::record);
    private long price;

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5})
    void shouldFillOnBarsAsAScanOfAllOrdersDoes(long seed) {
        final SplittableRandom random = new SplittableRandom(seed);
        driver.venue.define(VenueDriver.stream("X", Times.DAY, StreamInfo.Content.BARS));
        for (int step = 1; step <= STEPS; step++) {
            final long open = near(random, 2);
            price = near(random, 4);
            final long high = Math.max(open, price) + random.nextInt(4) * ONE;
            final long low = Math.min(open, price) - random.nextInt(4) * ONE;
            final int share = random.nextInt(40);
            driver.advance(step * Times.DAY);
            driver.bar(driver.now() - Times.DAY, open, high, low, price, 2L * share);
            model.bar(open, high, low, price, share * ONE);
            trade(random, true);
        }
        assertThat(fills).hasSizeGreaterThan(STEPS / 2).isEqualTo(model.fills);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5})
    void shouldFillOnQuotesAsAScanOfAllOrdersDoes(long seed) {
        final SplittableRandom random = new SplittableRandom(seed);
        driver.venue.define(VenueDriver.stream("X", 0, StreamInfo.Content.QUOTES));
        for (int step = 1; step <= STEPS; step++) {
            price = near(random, 2);
            final long ask = price + random.nextInt(1, 3) * ONE;
            final long size = random.nextInt(1, 20) * ONE;
            driver.advance(step * Times.SECOND);
            driver.quote(price, ask, size, size);
            model.quote(price, ask, size);
            trade(random, false);
        }
        assertThat(fills).hasSizeGreaterThan(STEPS / 2).isEqualTo(model.fills);
    }

    private void trade(SplittableRandom random, boolean onBars) {
        for (int count = random.nextInt(4); count > 0; count--) {
            final int sign = random.nextBoolean() ? 1 : -1;
            final long quantity = random.nextInt(1, 10) * ONE;
            final long trail = random.nextInt(3) == 0 ? random.nextInt(1, 30) * ONE : NONE;
            final long limit = trail == NONE && random.nextBoolean() ? near(random, 12) : NONE;
            final long stop = trail == NONE && random.nextBoolean() ? near(random, 12) : NONE;
            final long id = driver.send(sign, quantity, limit, stop, trail);
            if (onBars) {
                model.sendOnBars(id, sign, quantity, limit, stop, trail);
            } else {
                model.sendOnQuotes(id, sign, quantity, limit, stop, trail);
            }
        }
        final long victim = driver.lastOrder() - random.nextInt(40);
        driver.cancel(victim, 1);
        model.cancel(victim);
        driver.poll();
    }

    private long near(SplittableRandom random, int distance) {
        return price + random.nextInt(-distance, distance + 1) * ONE;
    }

    private void record(Event report) {
        if (report.type() == ExecutionDecoder.TEMPLATE_ID) {
            final ExecutionDecoder in = report.as(new ExecutionDecoder());
            fills.add(new NaiveVenue.Fill(in.order(), UNITS.of(in.quantity()), UNITS.of(in.price())));
        }
    }
}
