package io.reprise.live.internal.engine;

import static java.util.Objects.requireNonNull;

import io.reprise.api.Strategy;
import io.reprise.codecs.ActivitiesInheritedDecoder;
import io.reprise.codecs.Bool;
import io.reprise.codecs.CashChangedDecoder;
import io.reprise.codecs.CheckpointDecoder;
import io.reprise.codecs.CheckpointEncoder;
import io.reprise.codecs.FlagsAllowedDecoder;
import io.reprise.codecs.LiveOpenedDecoder;
import io.reprise.codecs.ModeCode;
import io.reprise.codecs.PositionInheritedDecoder;
import io.reprise.codecs.RequestInheritedDecoder;
import io.reprise.codecs.SplitDecoder;
import io.reprise.codecs.StartDecoder;
import io.reprise.codecs.StreamDefinedDecoder;
import io.reprise.codecs.TakeOverBeganDecoder;
import io.reprise.codecs.TakeOverCompletedDecoder;
import io.reprise.codecs.VenueCheckpointDecoder;
import io.reprise.codecs.VenueCheckpointEncoder;
import io.reprise.codecs.WorkInheritedDecoder;
import io.reprise.core.spi.engine.EngineClock;
import io.reprise.core.spi.engine.ProcessorView;
import io.reprise.core.spi.engine.Sequencer;
import io.reprise.core.spi.engine.Venue;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventLog;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.event.JournalMark;
import io.reprise.core.spi.event.RecordFlags;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.ledger.Account;
import io.reprise.core.spi.state.ObjectGraph;
import io.reprise.core.spi.state.StateException;
import io.reprise.journal.spi.Snapshot;
import io.reprise.live.RunInfo;
import io.reprise.live.internal.feed.FlowControl;
import io.reprise.live.internal.money.Activities;
import io.reprise.live.internal.money.VenueAssets;
import io.reprise.live.internal.venue.Route;
import io.reprise.live.internal.worked.WorkedOrders;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.agrona.collections.Long2LongHashMap;
import org.agrona.sbe.MessageEncoderFlyweight;
import org.jspecify.annotations.Nullable;

/**
 * All the state that a live run's journal determines. Each part changes only by following the records as they are
 * sequenced, so recovery rebuilds it by the same code that built it.
 */
public final class RunState {

    private final EventWriter writer = new EventWriter();
    private final CheckpointEncoder checkpointOut = new CheckpointEncoder();
    private final CheckpointDecoder checkpointIn = new CheckpointDecoder();
    private final VenueCheckpointEncoder venueCheckpointOut = new VenueCheckpointEncoder();
    private final VenueCheckpointDecoder venueCheckpointIn = new VenueCheckpointDecoder();

    /** By {@link #keyOf}. */
    private final Long2LongHashMap checkpoints = new Long2LongHashMap(Long.MIN_VALUE);

    private final List<StreamInfo> streams = new ArrayList<>();
    public final RunHeader header;
    private final Sequencer sequencer;
    private final ProcessorView processor;
    public final RunVenues venues = new RunVenues();
    public final IntervalTracker intervals;
    public final RequestStore requests;
    public final WorkedOrders worked;

    /** Null unless this is paper trading. */
    public final @Nullable PaperVenue paper;

    private final Venue venue;
    private List<String> suppliedSymbols = List.of();
    private String id = "";
    private boolean lockstep;
    private boolean allowsFlags;
    private long backfill;
    private long opened;
    private int generation;
    private boolean takingOver;

    /** Null until there is one. */
    private @Nullable Activities activities;

    private EventLog log;

    /** Null until {@link #startJournaling}, so always in a replay. */
    private transient @Nullable LiveEnvironment environment;

    private transient @Nullable ObjectGraph graph;
    private transient boolean keepOnlyWithNext;

    /** @param log takes the records until {@link #startJournaling}: those of the opening, or of a recovery's replay */
    RunState(RunHeader header, Strategy strategy, EventLog log) {
        this(header, strategy, log, header.mode() == ModeCode.PAPER);
    }

    /** @param simulates whether decisions go to a simulated venue, which follows a journal only if the strategy is run too */
    RunState(RunHeader header, Strategy strategy, EventLog log, boolean simulates) {
        this.header = header;
        this.log = log;
        sequencer = new Sequencer(header, strategy, this::append, this::onDecision, this::onWarning);
        processor = sequencer.processor().view();
        intervals = new IntervalTracker(processor.clock());
        requests = new RequestStore(processor.ledger().orders());
        worked = new WorkedOrders(
                processor.ledger(), header.config(), header.venueFeatures(), venues::featuresOf, requests::onDecision);
        paper = simulates
                ? new PaperVenue(header.config(), intervals, processor.clock(), processor::isScheduledByTime)
                : null;
        venue = paper != null ? paper : worked;
    }

    public Sequencer sequencer() {
        return sequencer;
    }

    public ProcessorView processor() {
        return processor;
    }

    public EngineClock clock() {
        return processor.clock();
    }

    public List<StreamInfo> streams() {
        return streams;
    }

    /** The symbols that it was given, without those that its strategy connected. */
    List<String> suppliedSymbols() {
        return suppliedSymbols;
    }

    public boolean isLockstep() {
        return lockstep;
    }

    /** Whether its inputs may have {@link RecordFlags}. Those of a run that began in journal format 1 may not. */
    boolean allowsFlags() {
        return allowsFlags;
    }

    /** The first platform's number for the latest delivery that was journaled, or 0. */
    long deliveryPosition() {
        return checkpoints.getOrDefault(FlowControl.POSITION, 0);
    }

    /** The id that its platforms know it by. */
    public String id() {
        return id;
    }

    /** How many runs had its id before, each taken over by the next. */
    public int generation() {
        return generation;
    }

    public boolean hasStopped() {
        return processor.hasStopped();
    }

    /** Whether data comes with its engine time: a server's in lockstep, or that at which a predecessor had it. */
    boolean hasTimedData() {
        return lockstep || takingOver;
    }

    /** Whether engine time is the data's now, and not the wall clock's. */
    public boolean isOnDataTime() {
        return hasTimedData() || (backfill > 0 && !processor.isLive());
    }

    /** The engine time for an input that has no time of its own. */
    public long now() {
        return isOnDataTime()
                ? clock().now()
                : requireNonNull(environment).wall().nanoTime();
    }

    public void input(Event event) {
        sequencer.input(event, now());
    }

    /** What a platform is started with. */
    RunInfo info(int venue) {
        final Map<Integer, Long> byKey = new TreeMap<>();
        checkpoints.forEachLong((key, value) -> {
            if (keyOf(venue, (int) key) == key) {
                byKey.put((int) key, value);
            }
        });
        return new RunInfo(id, paper != null || venues.isDataOnly(venue), Duration.ofNanos(backfill), byKey);
    }

    /** One for each stream. */
    public List<Route> routes() {
        return IntStream.range(0, streams.size())
                .mapToObj(stream -> venues.routeOf(stream, streams.get(stream).symbol()))
                .toList();
    }

    /** The instruments that are traded at a venue, as its account's assets. */
    VenueAssets assetsAt(String venueName) {
        final Account account = processor.ledger().account();
        final List<Route> routes = routes();
        return new VenueAssets(
                account,
                account.positions().stream()
                        .filter(position -> position.terms().info().tradable()
                                && routes.get(position.stream()).orderVenue().equals(venueName))
                        .toList());
    }

    /** The changes of cash and the splits that it has booked. A backfill puts its opening before the reading of its account. */
    public Activities activities() {
        return activities != null ? activities : new Activities(opened + backfill);
    }

    /** The time after which the run has none of a stream's data. */
    public long latestOf(int stream) {
        return intervals.latestOf(stream, opened);
    }

    /** @param withNext whether it is to be kept only if the next record is */
    public void checkpoint(int venue, int key, long value, boolean withNext) {
        keepOnlyWithNext = withNext;
        final MessageEncoderFlyweight note = venue == 0
                ? writer.begin(checkpointOut).key(key).value(value)
                : writer.begin(venueCheckpointOut).venue(venue).key(key).value(value);
        sequencer.note(writer.finish(note, 0));
    }

    /** Must be called as soon as the processor has handled {@code Prepare}: what exists then is made again by a restore. */
    void onPrepared() {
        graph = ObjectGraph.of(sequencer.processor(), sequencer.runningDigest(), this);
    }

    /** Saves and restores all of this state. */
    public ObjectGraph graph() {
        return requireNonNull(graph);
    }

    /** A run that is ending needs no snapshot, and a failure holds an exception, which cannot be captured. */
    public boolean canBeSaved() {
        return !hasStopped()
                && processor.failure() == null
                && graph().problems().isEmpty();
    }

    /** @throws StateException if a field holds what cannot be captured */
    public Snapshot snapshot(JournalMark mark) {
        return new Snapshot(mark, clock().now(), processor.ledger().orders().lastId(), graph().save());
    }

    void startJournaling(LiveEnvironment outside) {
        environment = outside;
        log = outside.journal();
    }

    /** Takes each input and note. In a recovery the notes are the recorded ones, and the rest come from the sequencer. */
    void follow(Event event) {
        if (event.isInput() && event.hasFlag(RecordFlags.DELIVERED)) {
            checkpoints.put(FlowControl.POSITION, deliveryPosition() + 1);
        }
        if (event.isMarketData()) {
            intervals.onData(event);
            if (event.type() == SplitDecoder.TEMPLATE_ID) {
                onActivity(
                        Activities.nameOfSplit(streams.get(event.stream()).symbol(), event.sourceTime()),
                        event.sourceTime());
            }
        } else if (event.isReport()) {
            requests.onReport();
        } else {
            followOther(event);
        }
        if (paper != null) {
            paper.follow(event);
        } else if (event.isInput()) {
            worked.onInput(event);
        }
    }

    private void followOther(Event event) {
        switch (event.type()) {
            case CheckpointDecoder.TEMPLATE_ID ->
                onCheckpoint(0, event.as(checkpointIn).key(), checkpointIn.value());
            case VenueCheckpointDecoder.TEMPLATE_ID ->
                onCheckpoint(event.as(venueCheckpointIn).venue(), venueCheckpointIn.key(), venueCheckpointIn.value());
            case FlagsAllowedDecoder.TEMPLATE_ID -> allowsFlags = true;
            case StreamDefinedDecoder.TEMPLATE_ID -> {
                streams.add(StreamInfo.decode(event));
                intervals.define(streams.get(streams.size() - 1));
            }
            case TakeOverBeganDecoder.TEMPLATE_ID -> {
                generation = event.as(new TakeOverBeganDecoder()).generation();
                takingOver = true;
                requests.inherit(event);
            }
            case CashChangedDecoder.TEMPLATE_ID -> {
                final CashChangedDecoder in = event.as(new CashChangedDecoder());
                onActivity(in.activity(), in.sourceTime());
            }
            case ActivitiesInheritedDecoder.TEMPLATE_ID -> activities = Activities.inherit(event);
            case RequestInheritedDecoder.TEMPLATE_ID -> requests.inherit(event);
            case PositionInheritedDecoder.TEMPLATE_ID, WorkInheritedDecoder.TEMPLATE_ID -> {
                if (paper != null) {
                    paper.inherit(event, processor.ledger().orders());
                }
            }
            case TakeOverCompletedDecoder.TEMPLATE_ID -> {
                takingOver = false;
                opened = event.time();
            }
            case StartDecoder.TEMPLATE_ID ->
                suppliedSymbols = streams.stream().map(StreamInfo::symbol).toList();
            case LiveOpenedDecoder.TEMPLATE_ID -> {
                final LiveOpenedDecoder in = event.as(new LiveOpenedDecoder());
                lockstep = in.lockstep() == Bool.TRUE;
                backfill = in.backfill();
                id = in.run();
                opened = event.time();
            }
            default -> venues.follow(event, streams);
        }
    }

    private void onActivity(long name, long time) {
        activities = activities();
        activities.add(name, time);
    }

    private void onCheckpoint(int venue, int key, long value) {
        checkpoints.put(keyOf(venue, key), Math.max(value, Long.MIN_VALUE + 1));
    }

    /** The first platform's keys stay as they are. */
    private static long keyOf(int venue, int key) {
        return ((long) venue << Integer.SIZE) + key;
    }

    private void append(Event event) {
        if (keepOnlyWithNext) {
            keepOnlyWithNext = false;
            requireNonNull(environment).journal().appendAhead(event);
        } else {
            log.append(event);
        }
        if (!event.isDecision()) {
            follow(event);
        }
    }

    private void onDecision(Event decision) {
        venue.onDecision(decision);
    }

    private void onWarning(String text) {
        if (environment != null) {
            environment.warnings().accept(text);
        }
    }
}
