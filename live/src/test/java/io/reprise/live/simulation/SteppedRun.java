package io.reprise.live.simulation;

import io.reprise.api.Json;
import io.reprise.api.OrderType;
import io.reprise.api.Side;
import io.reprise.api.Strategy;
import io.reprise.codecs.NewOrderDecoder;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.engine.ProcessorView;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.time.Times;
import io.reprise.journal.spi.JournalReader;
import io.reprise.journal.spi.SegmentAppender;
import io.reprise.journal.spi.SegmentSettings;
import io.reprise.live.Feed;
import io.reprise.live.Listing;
import io.reprise.live.OrderRequest;
import io.reprise.live.Platform;
import io.reprise.live.RunInfo;
import io.reprise.live.Subscription;
import io.reprise.live.internal.RunDirectory;
import io.reprise.live.internal.engine.LiveEngine;
import io.reprise.live.internal.engine.LiveEnvironment;
import io.reprise.live.internal.engine.RunSettings;
import io.reprise.live.internal.engine.SessionSettings;
import io.reprise.live.internal.feed.EventFeed;
import io.reprise.live.internal.feed.FlowControl;
import io.reprise.live.internal.feed.Inbox;
import io.reprise.live.simulation.disk.SimulatedDisk;
import io.reprise.loader.spi.CodeFiles;
import io.reprise.replay.StrategyCode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/** A live run on the test's thread, and its platform: that numbers its deliveries, and fills market orders at once. */
final class SteppedRun implements Platform {
    private static final SegmentSettings SEGMENTS = new SegmentSettings(1 << 20, 4 << 10, SegmentAppender.PLAIN, false);

    private final RunWitness witness = new RunWitness(0);

    final List<Event> records = witness.records;
    final List<Long> ordersJournaledAtEachSend = new ArrayList<>();

    /** The number of the latest delivery. */
    long position;

    private final Inbox encoded = new Inbox(2, this::deliver);
    private final EventFeed encoder = new EventFeed(encoded);
    private final RunSettings settings;
    private final List<Listing> listings;
    private Path folder;
    private LiveEngine engine;
    private EventFeed feed;
    private long ticks;
    private double lastPrice = 100;

    SteppedRun(
            Class<? extends Strategy> strategy,
            Map<String, ?> arguments,
            String config,
            List<Listing> listings,
            boolean paper) {
        this.listings = listings;
        settings = new RunSettings(
                "RUN",
                StrategyCode.of(strategy),
                Json.of(arguments),
                Config.parse(Json.parse(config)),
                1,
                List.of(),
                paper,
                0,
                false);
        restart();
        encoder.setStreams(engine.session().run().streams());
    }

    /** Starts a process on a journal of the records as they are. */
    void restart() {
        folder = witness.folder(new SimulatedDisk(new Random(1)).mount(SimulatedDisk.User.STEADY));
        if (!records.isEmpty()) {
            try (RunDirectory earlier = open()) {
                earlier.create(records);
            }
        }
        engine = new LiveEngine(
                settings,
                SessionSettings.DEFAULTS,
                new LiveEnvironment(
                        witness.watch(open()), this, () -> FaultSimulation.START + ticks, () -> ticks, warning -> {}));
        engine.start();
        settle();
    }

    JournalReader recorded() {
        return JournalReader.open(folder);
    }

    ProcessorView processor() {
        return engine.session().run().processor();
    }

    void quote(int stream, long time, double bid) {
        play(bid, to -> to.quote(stream, FaultSimulation.START + time, bid, bid + 1, 10, 10));
    }

    void trade(int stream, long time, double price) {
        play(price, to -> to.trade(stream, FaultSimulation.START + time, price, 10, null));
    }

    void depth(int stream, long time, double bid) {
        Side[] sides = {Side.BUY, Side.SELL};
        double[] prices = {bid, bid + 1};
        double[] sizes = {10, 10};
        play(bid, to -> to.depth(stream, FaultSimulation.START + time, true, 2, sides, prices, sizes));
    }

    void bar(int stream, long end, double price) {
        long time = FaultSimulation.START + end;
        play(price, to -> to.bar(stream, time - Times.SECOND, time, price, price + 1, price - 1, price, 100));
    }

    @Override
    public void start(RunInfo run, Feed given) {
        feed = (EventFeed) given;
        position = run.checkpoints().getOrDefault(FlowControl.POSITION, 0L);
        feed.connected(listings, Set.of());
    }

    @Override
    public void subscribe(List<Subscription> subscriptions) {
        feed.caughtUp();
    }

    @Override
    public void send(OrderRequest order) {
        ordersJournaledAtEachSend.add(records.stream()
                .filter(record -> record.type() == NewOrderDecoder.TEMPLATE_ID)
                .count());
        feed.accepted(order.id());
        if (order.type() == OrderType.MARKET) {
            feed.filled(order.id(), "all", order.time(), order.quantity(), lastPrice, 0);
        }
    }

    @Override
    public void cancel(OrderRequest order) {
        feed.cancelled(order.id());
    }

    @Override
    public void replace(OrderRequest order) {
        throw new AssertionError("no strategy here replaces an order");
    }

    @Override
    public void inquire(OrderRequest order) {
        feed.known(order.id(), order.request());
    }

    @Override
    public void requestAccount() {
        feed.account(null);
    }

    @Override
    public void close() {}

    private RunDirectory open() {
        RunDirectory directory = new RunDirectory(folder, warning -> {});
        directory.segments(SEGMENTS);
        directory.keep(new CodeFiles(new TreeMap<>(), true));
        return directory;
    }

    private void play(double price, Consumer<Feed> data) {
        lastPrice = price;
        ticks += Times.SECOND / 3;
        data.accept(encoder);
        encoded.poll();
        settle();
    }

    private void deliver(Event data) {
        feed.deliver(data, ++position);
    }

    private void settle() {
        while (!engine.isOver() && engine.step()) {
            // Each step handles one record.
        }
    }
}
