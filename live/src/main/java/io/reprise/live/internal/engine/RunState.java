package io.reprise.live.internal.engine;

import io.reprise.api.Strategy;
import io.reprise.codecs.Bool;
import io.reprise.codecs.CheckpointDecoder;
import io.reprise.codecs.CheckpointEncoder;
import io.reprise.codecs.LiveOpenedDecoder;
import io.reprise.codecs.ModeCode;
import io.reprise.codecs.StartDecoder;
import io.reprise.codecs.StreamDefinedDecoder;
import io.reprise.core.internal.dispatch.Lifecycle;
import io.reprise.core.internal.dispatch.StrategyContext;
import io.reprise.core.spi.engine.Sequencer;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventQueue;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.live.RunInfo;
import io.reprise.live.Subscription;
import io.reprise.live.internal.worked.WorkedOrders;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.agrona.collections.Long2LongHashMap;
import org.jspecify.annotations.Nullable;

/**
 * All that a live run's journal determines. Each part follows the records as they are sequenced, so that recovery
 * rebuilds it by no other means than built it. Until {@link #goOn}, records are held back from the archive.
 */
public final class RunState {
    private final EventQueue held = new EventQueue(1024);
    private final EventWriter writer = new EventWriter();
    private final CheckpointEncoder checkpointOut = new CheckpointEncoder();
    private final CheckpointDecoder checkpointIn = new CheckpointDecoder();
    private final Long2LongHashMap checkpoints = new Long2LongHashMap(Long.MIN_VALUE);
    private final List<StreamInfo> streams = new ArrayList<>();
    private final RunHeader header;
    private final LiveEnvironment environment;
    private final Sequencer sequencer;
    private final StrategyContext context;
    private final IntervalTracker intervals;
    private final RequestStore requests;
    private final WorkedOrders worked;
    private final @Nullable PaperVenue paper;
    private List<String> supplied = List.of();
    private String id = "";
    private boolean lockstep;
    private long backfill;
    private long opened;
    private boolean holding = true;
    private boolean ahead;

    RunState(RunHeader header, Strategy strategy, LiveEnvironment environment) {
        this.header = header;
        this.environment = environment;
        sequencer = new Sequencer(header, strategy, this::append, decision -> {}, this::onWarning);
        context = sequencer.processor().context();
        intervals = new IntervalTracker(context.schedule());
        requests = new RequestStore(context.ledger().orders());
        worked = new WorkedOrders(context.ledger().orders(), header.venueFeatures(), requests::onDecision);
        paper = header.mode() == ModeCode.PAPER
                ? new PaperVenue(header.config(), context.schedule()::needsNoData)
                : null;
    }

    public RunHeader header() {
        return header;
    }

    public Sequencer sequencer() {
        return sequencer;
    }

    public StrategyContext context() {
        return context;
    }

    public List<StreamInfo> streams() {
        return streams;
    }

    /** The symbols that it was given, without those that its strategy connected. */
    List<String> supplied() {
        return supplied;
    }

    IntervalTracker intervals() {
        return intervals;
    }

    RequestStore requests() {
        return requests;
    }

    WorkedOrders worked() {
        return worked;
    }

    /** Null unless this is paper trading. */
    @Nullable
    PaperVenue paper() {
        return paper;
    }

    boolean isLockstep() {
        return lockstep;
    }

    boolean hasStopped() {
        return context.lifecycle().stage() == Lifecycle.Stage.ENDED;
    }

    /** Whether engine time is the data's now, and not the wall clock's. */
    boolean isOnDataTime() {
        return lockstep || (backfill > 0 && !context.lifecycle().isLive());
    }

    /** The engine time for an input that has no time of its own. */
    long now() {
        return isOnDataTime() ? sequencer.now() : environment.wall().nanoTime();
    }

    RunInfo info() {
        final Map<Integer, Long> byKey = new TreeMap<>();
        checkpoints.forEachLong((key, value) -> byKey.put((int) key, value));
        return new RunInfo(id, paper != null, Duration.ofNanos(backfill), byKey);
    }

    List<Subscription> subscriptions() {
        return IntStream.range(0, streams.size())
                .mapToObj(stream ->
                        new Subscription(stream, streams.get(stream).symbol(), intervals.latestOf(stream, opened)))
                .toList();
    }

    /** @param withNext whether it is to be kept only if the next record is */
    void checkpoint(int key, long value, boolean withNext) {
        ahead = withNext;
        sequencer.note(writer.finish(writer.begin(checkpointOut).key(key).value(value), 0));
    }

    /** The records that have been held back, which the caller takes. */
    EventQueue held() {
        return held;
    }

    /** From now on, records go to the archive. */
    void goOn() {
        holding = false;
    }

    /** Recovery shows this the recorded notes. All other records come from the sequencer. */
    void follow(Event event) {
        if (event.isMarketData()) {
            intervals.onData(event);
        } else if (event.isReport()) {
            requests.onReport();
        } else {
            followOther(event);
        }
        if (paper != null) {
            paper.follow(event);
        } else if (event.isInput() || event.isDecision()) {
            worked.follow(event);
        }
    }

    private void followOther(Event event) {
        switch (event.type()) {
            case CheckpointDecoder.TEMPLATE_ID ->
                checkpoints.put(event.as(checkpointIn).key(), Math.max(checkpointIn.value(), Long.MIN_VALUE + 1));
            case StreamDefinedDecoder.TEMPLATE_ID -> {
                streams.add(StreamInfo.decode(event));
                intervals.define(streams.get(streams.size() - 1));
            }
            case StartDecoder.TEMPLATE_ID ->
                supplied = streams.stream().map(StreamInfo::symbol).toList();
            case LiveOpenedDecoder.TEMPLATE_ID -> {
                final LiveOpenedDecoder in = event.as(new LiveOpenedDecoder());
                lockstep = in.lockstep() == Bool.TRUE;
                backfill = in.backfill();
                id = in.run();
                opened = event.time();
            }
            default -> {}
        }
    }

    private void append(Event event) {
        if (ahead) {
            ahead = false;
            environment.journal().appendAhead(event);
        } else if (!holding) {
            environment.journal().append(event);
        } else if (!event.isInput() || context.lifecycle().isSettingUp()) {
            held.add(event);
        }
        follow(event);
    }

    private void onWarning(String text) {
        if (!holding) {
            environment.warnings().accept(text);
        }
    }
}
