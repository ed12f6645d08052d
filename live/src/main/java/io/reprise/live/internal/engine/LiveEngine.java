package io.reprise.live.internal.engine;

import static java.util.Objects.requireNonNull;

import io.reprise.codecs.ConnectedDecoder;
import io.reprise.codecs.DisconnectedDecoder;
import io.reprise.codecs.InstructionDecoder;
import io.reprise.codecs.RefusedDecoder;
import io.reprise.codecs.SharingPermittedDecoder;
import io.reprise.codecs.StreamDefinedDecoder;
import io.reprise.codecs.TermsOfferedDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.RepriseException;
import io.reprise.core.spi.engine.StrategyAbandoned;
import io.reprise.core.spi.event.Event;
import io.reprise.live.internal.feed.EventFeed;
import io.reprise.live.internal.feed.Inbox;
import io.reprise.live.internal.feed.LiveMessages;
import io.reprise.live.internal.venue.HistoryMerge;
import io.reprise.live.internal.venue.PlatformLink;
import io.reprise.live.internal.venue.Platforms;
import io.reprise.live.internal.venue.Route;
import io.reprise.live.internal.venue.VenueSession;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A live run, driven a step at a time by the thread that made it. It reads no clock and starts no thread but through
 * its {@link LiveEnvironment}, so a simulation and a benchmark drive the same code as a real run.
 */
public final class LiveEngine implements AutoCloseable {
    private final RunSettings runSettings;
    private final SessionSettings settings;
    private final LiveEnvironment environment;
    private final EndRequest endRequest;

    /** With several platforms the operator has a queue apart, so that none of them can hold up an instruction. */
    private final @Nullable Inbox instructions;

    private final EventFeed operator;
    private final PlatformLink[] links;

    private Consumer<String> replies = reply -> {};
    private @Nullable Recovery recovery;
    private @Nullable RunOpening opening;
    private @Nullable LiveSession session;
    private @Nullable HistoryMerge history;
    private long inputsRecovered;
    private volatile boolean strategyAbandoned;

    public LiveEngine(RunSettings runSettings, SessionSettings settings, LiveEnvironment environment) {
        this(runSettings, settings, environment, new EndRequest());
    }

    /** @param endRequest may have been made already */
    public LiveEngine(
            RunSettings runSettings, SessionSettings settings, LiveEnvironment environment, EndRequest endRequest) {
        this.endRequest = endRequest;
        this.runSettings = runSettings;
        this.settings = settings;
        this.environment = environment;
        links = IntStream.range(0, environment.platforms().byName().size())
                .mapToObj(index -> link(index, environment.platforms()))
                .toArray(PlatformLink[]::new);
        instructions = links.length > 1 ? new Inbox(settings.ringSlots(), this::onInstruction) : null;
        operator = instructions != null ? new EventFeed(instructions) : links[0].feed;
    }

    /**
     * Recovers the archive's run if it has one, and starts the platforms.
     *
     * @return false if that run had finished, so that there is nothing to do
     * @throws CancellationException if it was asked to suspend while it replayed. Nothing has been written or sent
     */
    public boolean start() {
        final RunJournal journal = environment.journal();
        if (!journal.hasRun()) {
            final Inheritance inheritance = runSettings.inheritance();
            final Platforms platforms = inheritance == null ? environment.platforms() : linkAsIn(inheritance.old());
            opening = new RunOpening(runSettings, settings, environment, platforms, List.of(links));
            opening.startPlatforms();
            return true;
        }
        recovery = Recovery.read(
                journal::recorded, journal.snapshots(), runSettings.code(), environment.warnings(), () -> {
                    inputsRecovered++;
                    return endRequest.suspends();
                });
        final RunState run = recovery.resume(environment);
        if (run == null) {
            return false;
        }
        requireSameSymbols(run, linkAsIn(run));
        begin(run).onRecovered();
        for (PlatformLink link : links) {
            VenueSession.start(link, run, run.info(link.index), List.of(), settings.sharedAccount());
        }
        return true;
    }

    /**
     * Handles one record of each platform and whatever has fallen due, and says whether there was anything to do.
     *
     * @throws RepriseException if the run cannot go on. Its journal is then unfinished, as after a crash
     */
    public boolean step() {
        final boolean instructed = instructions != null && instructions.poll();
        long busy = 0;
        for (int i = 0; i < links.length; i++) {
            if ((history == null || history.wants(links[i])) && links[i].inbox.poll()) {
                busy |= 1L << i;
            }
        }
        if (history != null && history.release(this::isHistoryAwaited)) {
            history = null;
        }
        if (session == null) {
            requireNonNull(opening).poll();
            return instructed || busy != 0;
        }
        if (session.poll(endRequest, busy) || instructed || busy != 0) {
            return true;
        }
        session.run().sequencer().onIdle();
        return false;
    }

    /** Whether this process has written its last record, or was asked to end before there was a run. */
    public boolean isOver() {
        return session == null ? endRequest.isMade() : session.isClosed();
    }

    /** From any thread, and a little late: a number that stays the same for as long as one input is being handled. */
    public long progress() {
        final LiveSession open = session;
        return open == null ? inputsRecovered : open.run().clock().input();
    }

    /** From any thread, and a little late: whether an ending or a suspension waits for the strategy to return. */
    public boolean isEnding() {
        final LiveSession open = session;
        return endRequest.isMade() || endRequest.hasStopCommand() || (open != null && open.isEnding());
    }

    /** Fails an open run whose engine thread has been shut out. The caller takes its place, and steps to the run's end. */
    public void abandonStrategy(StrategyAbandoned fault) {
        final RunState run = requireNonNull(session).run();
        environment.journal().markAbandoned(run.clock().input());
        resumeHere();
        run.processor().abandonStrategy(fault);
        requireNonNull(session).stopAfterFailure();
        strategyAbandoned = true;
    }

    /** From any thread. If so, the run's stop is in its journal. */
    public boolean hasAbandonedStrategy() {
        return strategyAbandoned;
    }

    /** Fails an open run whose step has thrown this. Further steps take it to its end. */
    public void fail(OutOfMemoryError fault) {
        resumeHere();
        requireNonNull(session).run().processor().fail(fault);
        requireNonNull(session).stopAfterFailure();
    }

    /** Null until the run has opened. */
    public @Nullable LiveSession session() {
        return session;
    }

    /** Null unless this process recovered the run. */
    public @Nullable Recovery recovery() {
        return recovery;
    }

    public long depth() {
        long depth = 0;
        for (PlatformLink link : links) {
            depth += link.inbox.depth();
        }
        return depth;
    }

    public EndRequest endRequest() {
        return endRequest;
    }

    /** Sets who is told, on the engine thread, why an instruction was refused; or an empty string once it is journaled. */
    public void onReply(Consumer<String> listener) {
        replies = listener;
    }

    /** From any thread: an operator's JSON, or {@link LiveSession#RECONCILE}. */
    public void instruct(String json) {
        operator.add(LiveMessages.instruction(json));
    }

    /** Releases any of the platforms' threads that are waiting for room in a ring. */
    @Override
    public void close() {
        Arrays.stream(links).forEach(link -> link.inbox.close());
        if (instructions != null) {
            instructions.close();
        }
    }

    private void resumeHere() {
        for (PlatformLink link : links) {
            link.inbox.resumeHere();
        }
        if (instructions != null) {
            instructions.resumeHere();
        }
    }

    private PlatformLink link(int index, Platforms platforms) {
        final PlatformLink link = new PlatformLink(index, settings.ringSlots(), this::onEvent);
        link.assign(platforms);
        return link;
    }

    /** Puts the platforms in the order, and under the names, that a journal has for them. */
    private Platforms linkAsIn(RunState run) {
        final Platforms ordered = environment.platforms().as(run.venues.names());
        for (int i = 0; i < links.length; i++) {
            links[i].assign(ordered);
        }
        return ordered;
    }

    /** A run with working orders cannot wait for a platform that is away, as their cancels would wait too. */
    private boolean isHistoryAwaited(PlatformLink link) {
        final LiveSession open = requireNonNull(session);
        return !link.hasFailed()
                && (open.venues().get(link.index).isConnected()
                        || open.run().processor().ledger().orders().activeCount() == 0);
    }

    private LiveSession begin(RunState run) {
        final LiveSession begun = new LiveSession(run, environment, settings, List.of(links));
        session = begun;
        opening = null;
        if (links.length > 1 && run.isOnDataTime()) {
            history = new HistoryMerge(List.of(links), begun::onEvent);
        }
        return begun;
    }

    private void onEvent(PlatformLink link, Event event) {
        if (link.hasFailed()) {
            return;
        }
        switch (event.type()) {
            case StreamDefinedDecoder.TEMPLATE_ID -> link.onStreamOffered(event);
            case SharingPermittedDecoder.TEMPLATE_ID -> link.onSharingPermitted();
            case TermsOfferedDecoder.TEMPLATE_ID -> {
                final String symbol = link.terms.add(event);
                if (session != null) {
                    session.onTerms(link, symbol);
                }
            }
            case ConnectedDecoder.TEMPLATE_ID -> onConnected(link, event);
            case DisconnectedDecoder.TEMPLATE_ID ->
                onDisconnected(link, event.as(new DisconnectedDecoder()).text());
            case RefusedDecoder.TEMPLATE_ID ->
                onFailed(link, link.feed.failure(event.as(new RefusedDecoder()).text()));
            case InstructionDecoder.TEMPLATE_ID -> onInstruction(event);
            default -> {
                if (session == null) {
                    requireNonNull(opening).onEvent(link, event);
                    openIfReady();
                } else if (history == null || !history.hold(link, event)) {
                    session.onEvent(link, event);
                }
            }
        }
    }

    private void onInstruction(Event event) {
        replies.accept(
                session == null
                        ? "the run has not opened, as its platform is not yet connected"
                        : session.onInstruction(
                                event.as(new InstructionDecoder()).text()));
    }

    private void onConnected(PlatformLink link, Event connected) {
        link.onConnected(connected);
        if (session == null) {
            requireNonNull(opening).onConnected(link);
            openIfReady();
            return;
        }
        final BadInputException refusal = session.venues().get(link.index).checkOffer();
        if (refusal == null) {
            session.onConnected(link);
        } else {
            onFailed(link, refusal);
        }
    }

    private void onDisconnected(PlatformLink link, String reason) {
        final boolean isNew = link.onDisconnected(reason);
        if (session != null && session.venues().get(link.index).isConnected()) {
            session.onDisconnected(link, reason);
            return;
        }
        if (opening != null) {
            opening.onDisconnected(link);
        }
        if (isNew) {
            environment.warnings().accept(link.label(reason) + "; trying again");
        }
    }

    /** An open run goes on while it has another platform. */
    private void onFailed(PlatformLink link, RepriseException failure) {
        link.onFailed();
        if (session == null || Arrays.stream(links).allMatch(PlatformLink::hasFailed)) {
            throw links.length > 1 && failure instanceof BadInputException
                    ? new BadInputException(link.label(String.valueOf(failure.getMessage())), failure)
                    : failure;
        }
        session.onDisconnected(
                link, failure.getMessage() + "; this platform is not tried again until the run is next started");
    }

    private void openIfReady() {
        final RunOpening chosen = requireNonNull(opening);
        if (chosen.isReady()) {
            final LiveSession opened = begin(chosen.open());
            chosen.replayEarly(opened::onEvent);
            Arrays.stream(links).forEach(opened::onConnected);
        }
    }

    private void requireSameSymbols(RunState run, Platforms platforms) {
        if (!runSettings.symbols().isEmpty()
                && !Set.copyOf(runSettings.symbols()).equals(Set.copyOf(run.suppliedSymbols()))) {
            throw new BadInputException("the run began with "
                    + run.suppliedSymbols().stream().limit(20).toList()
                    + "; leave out --symbol to go on as it began, or begin a new run in another folder");
        }
        final List<Route> recorded = run.routes();
        for (Route given : platforms.routes()) {
            if (recorded.stream().anyMatch(route -> route.symbol().equals(given.symbol()) && !route.equals(given))) {
                throw new BadInputException("the run began with another route for " + given.symbol()
                        + "; leave out --route to go on as it began, or begin a new run in another folder");
            }
        }
    }
}
