package io.reprise.simulator.internal;

import static io.reprise.simulator.internal.VenueDriver.NONE;
import static io.reprise.simulator.internal.VenueDriver.UNITS;

import io.reprise.api.Json;
import io.reprise.codecs.Bool;
import io.reprise.codecs.NewOrderDecoder;
import io.reprise.codecs.NewOrderEncoder;
import io.reprise.codecs.OrderTypeCode;
import io.reprise.codecs.SideCode;
import io.reprise.codecs.TimeInForceCode;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import io.reprise.simulator.spi.CostModels;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** Seeded data, and orders, links and requests of every kind, sent with no regard to the reports. It allocates nothing. */
final class RandomOrderFlow {
    enum Data {
        BARS(StreamInfo.Content.BARS),
        QUOTES(StreamInfo.Content.QUOTES),
        TRADES(StreamInfo.Content.TRADES),
        DEPTH_AND_TRADES(StreamInfo.Content.DEPTH);

        private final StreamInfo.Content content;

        Data(StreamInfo.Content content) {
            this.content = content;
        }

        StreamInfo stream() {
            return this == DEPTH_AND_TRADES
                    ? VenueDriver.stream("X", 0, content, StreamInfo.Content.TRADES)
                    : VenueDriver.stream("X", this == BARS ? STEP : 0, content);
        }
    }

    static final long LOT = UNITS.one();

    private static final long TICK = UNITS.one();
    private static final long STEP = 3_600 * Times.SECOND;
    private static final String CONFIG = """
            {"instruments": {"X": {"tick": 1, "lot": 1, "session": "02:00-20:00", "feeRate": 0.001, "minFee": 1}},
             "account": {"allowShort": %s},
             "simulator": {"slippageTicks": 1, "volumeShare": 0.3, "latency": "20m"}}""";
    private static final TimeInForceCode[] TIMES_IN_FORCE = {
        TimeInForceCode.DAY, TimeInForceCode.GTD, TimeInForceCode.IOC, TimeInForceCode.FOK
    };

    /** An order is cancelled by the time that this many more have been sent. */
    private static final int WINDOW = 64;

    final VenueDriver driver;
    long high;
    long low;
    int requests;

    /** Whether some of its orders are reduce-only. */
    boolean reduces;

    private final SplittableRandom random;
    private final Data data;
    private final long[] limits = new long[2 * WINDOW];
    private final long[] stops = new long[2 * WINDOW];
    private long price;
    private long steps;
    private long swept;

    RandomOrderFlow(Data data, long seed, Consumer<Event> decisions, Consumer<Event> reports) {
        this(data, config(true), seed, decisions, reports);
    }

    RandomOrderFlow(Data data, Config config, long seed, Consumer<Event> decisions, Consumer<Event> reports) {
        this.data = data;
        random = new SplittableRandom(seed);
        driver = new VenueDriver(new SimulatedVenue(config, CostModels.CONFIGURED), reports);
        driver.venue.define(data.stream());
        final NewOrderDecoder order = new NewOrderDecoder();
        driver.copyDecisionsTo(decision -> {
            if (decision.type() == NewOrderDecoder.TEMPLATE_ID) {
                limits[slot(decision.as(order).order())] = UNITS.of(order.limitPrice());
                stops[slot(order.order())] = UNITS.of(order.stopPrice());
            }
            decisions.accept(decision);
        });
    }

    static Config config(boolean allowShort) {
        return Config.parse(Json.parse(CONFIG.formatted(allowShort)));
    }

    void run(int count) {
        for (int i = 0; i < count; i++) {
            showData();
            driver.advance(driver.now() + random.nextInt(2) * STEP / 2);
            sendOrder();
            sendRequest();
            cancelUpTo(driver.lastOrder() - WINDOW);
        }
    }

    /** Cancels everything, and lets the answers come. */
    void finish() {
        cancelUpTo(driver.lastOrder());
        showData();
        showData();
    }

    private void showData() {
        driver.advance(++steps * STEP);
        final long open = near(2);
        price = near(3) - Long.signum(price / (20 * TICK)) * TICK;
        switch (data) {
            case BARS -> {
                high = Math.max(open, price) + random.nextInt(5) * TICK;
                low = Math.min(open, price) - random.nextInt(5) * TICK;
                driver.bar(driver.now() - STEP, open, high, low, price, random.nextInt(60));
            }
            case QUOTES -> driver.quote(price, price + TICK, size(), size());
            case TRADES -> driver.trade(price, 3 * size(), SideCode.UNKNOWN);
            case DEPTH_AND_TRADES -> {
                driver.quote(price, price + TICK, size(), size());
                driver.level(SideCode.BUY, price - random.nextInt(1, 4) * TICK, size());
                driver.level(SideCode.SELL, price + random.nextInt(2, 5) * TICK, size());
                driver.trade(near(1), 3 * size(), SideCode.UNKNOWN);
            }
        }
    }

    private void sendOrder() {
        final int sign = random.nextBoolean() ? 1 : -1;
        final long quantity = random.nextInt(1, 12) * LOT;
        final int type = random.nextInt(7);
        if (reduces && random.nextInt(3) == 0) {
            driver.reduceOnly();
        }
        final NewOrderEncoder order = driver.order(
                sign,
                quantity,
                type <= 2 ? near(6) : NONE,
                type == 2 || type == 3 ? near(6) : NONE,
                type == 4 ? random.nextInt(1, 12) * TICK : NONE);
        if (type == 5) {
            order.orderType(OrderTypeCode.MARKET_ON_CLOSE);
        }
        if (random.nextInt(3) == 0) {
            order.timeInForce(TIMES_IN_FORCE[random.nextInt(TIMES_IN_FORCE.length)]);
            order.expiry(driver.now() + random.nextInt(8) * STEP / 2);
        }
        order.postOnly(type == 0 && random.nextBoolean() ? Bool.TRUE : Bool.FALSE);
        order.oco(random.nextInt(4) == 0 ? Math.max(0, driver.lastOrder() - random.nextInt(1, 4)) : 0);
        driver.sendBracket(
                sign, quantity, random.nextBoolean() ? near(8) : NONE, random.nextBoolean() ? near(8) : NONE);
        driver.poll();
    }

    private void sendRequest() {
        final long id = Math.max(1, driver.lastOrder() - random.nextInt(12));
        if (random.nextInt(4) == 0) {
            driver.cancel(id, ++requests);
        } else if (random.nextBoolean()) {
            driver.replace(
                    id, ++requests, random.nextInt(1, 12) * LOT, nudge(limits[slot(id)]), nudge(stops[slot(id)]));
        }
        driver.poll();
    }

    private void cancelUpTo(long id) {
        while (swept < id) {
            driver.cancel(++swept, ++requests);
        }
        driver.poll();
    }

    private long nudge(long old) {
        return old == NONE ? NONE : old + random.nextInt(-1, 2) * TICK;
    }

    private long near(int ticks) {
        return price + random.nextInt(-ticks, ticks + 1) * TICK;
    }

    private long size() {
        return random.nextInt(1, 20) * LOT / 2;
    }

    private static int slot(long id) {
        return (int) (id % (2 * WINDOW));
    }
}
