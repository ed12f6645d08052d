package io.reprise.live.internal.engine;

import io.reprise.api.Json;
import io.reprise.codecs.AccountStateDecoder;
import io.reprise.codecs.Bool;
import io.reprise.codecs.CheckpointDecoder;
import io.reprise.codecs.ConnectedDecoder;
import io.reprise.codecs.DisconnectedDecoder;
import io.reprise.codecs.InstructionDecoder;
import io.reprise.codecs.NoticeDecoder;
import io.reprise.codecs.RefusedDecoder;
import io.reprise.codecs.StreamDefinedDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.RepriseException;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.live.Holdings;
import io.reprise.live.internal.feed.EventFeed;
import io.reprise.live.internal.feed.Inbox;
import io.reprise.live.internal.feed.LiveMessages;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A live run, driven a step at a time by the thread that made it. It reads no clock and starts no thread but through
 * its {@link LiveEnvironment}, so a simulation and a benchmark drive the same code as a real run.
 */
public final class LiveEngine implements AutoCloseable {
    private final List<StreamInfo> offered = new ArrayList<>();

    /** What came before the run had opened, and is for it. */
    private final List<Event> early = new ArrayList<>();

    private final RunSettings runSettings;
    private final SessionSettings settings;
    private final LiveEnvironment environment;
    private final EndRequest endRequest;
    private final Inbox inbox;
    private final EventFeed feed;
    private Consumer<String> replies = reply -> {};
    private @Nullable Recovery recovery;
    private @Nullable RunOpener opener;
    private @Nullable LiveSession session;
    private String lastProblem = "";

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
        inbox = new Inbox(settings.ringSlots(), this::onEvent);
        feed = new EventFeed(inbox);
    }

    /**
     * Recovers the archive's run if it has one, and starts the platform.
     *
     * @return false if that run had finished, so that there is nothing to do
     * @throws CancellationException if it was asked to suspend while it replayed. Nothing has been written or sent
     */
    public boolean start() {
        final RunJournal journal = environment.journal();
        if (journal.hasRun()) {
            recovery = Recovery.read(
                    journal::recorded,
                    journal.snapshots(),
                    runSettings.code(),
                    environment.warnings(),
                    endRequest::suspends);
            final RunState run = recovery.resume(environment);
            if (run == null) {
                return false;
            }
            requireSameSymbols(run);
            session = new LiveSession(run, environment, settings, feed);
            session.onRecovered();
        }
        environment.platform().start(session != null ? session.run().info() : runSettings.info(), feed);
        return true;
    }

    /**
     * Handles one record and whatever has fallen due, and says whether there was anything to do.
     *
     * @throws RepriseException if the run cannot go on. Its journal is then unfinished, as after a crash
     */
    public boolean step() {
        final boolean took = inbox.poll();
        if (session == null) {
            return took;
        }
        if (session.poll(endRequest) || took) {
            return true;
        }
        session.run().sequencer().onIdle();
        return false;
    }

    /** Whether this process has written its last record, or was asked to end before there was a run. */
    public boolean isOver() {
        return session == null ? endRequest.isMade() : session.isClosed();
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
        return inbox.depth();
    }

    public EndRequest endRequest() {
        return endRequest;
    }

    /** Sets who is told, on the engine thread, why an instruction was refused; or an empty string once it is journaled. */
    public void onReply(Consumer<String> listener) {
        replies = listener;
    }

    /** From any thread: an operator's JSON. */
    public void instruct(String json) {
        feed.add(LiveMessages.instruction(json));
    }

    /** Releases any of the platform's threads that are waiting for room in the ring. */
    @Override
    public void close() {
        inbox.close();
    }

    private void onEvent(Event event) {
        switch (event.type()) {
            case StreamDefinedDecoder.TEMPLATE_ID -> offered.add(StreamInfo.decode(event));
            case ConnectedDecoder.TEMPLATE_ID -> onConnected(event.as(new ConnectedDecoder()));
            case DisconnectedDecoder.TEMPLATE_ID ->
                onDisconnected(event.as(new DisconnectedDecoder()).text());
            case RefusedDecoder.TEMPLATE_ID ->
                throw feed.failure(event.as(new RefusedDecoder()).text());
            case InstructionDecoder.TEMPLATE_ID ->
                replies.accept(
                        session == null
                                ? "the run has not opened, as its platform is not yet connected"
                                : session.onInstruction(
                                        event.as(new InstructionDecoder()).text()));
            default -> {
                if (session != null) {
                    session.onEvent(event);
                } else {
                    onBeforeOpening(event);
                }
            }
        }
    }

    private void onConnected(ConnectedDecoder connected) {
        feed.onConnectionChangeHandled();
        lastProblem = "";
        if (session != null) {
            requireSameOffer(session.run(), connected);
            session.reconciler.onConnected();
        } else {
            opener = new RunOpener(runSettings, environment, offered, connected);
            if (runSettings.paper() || runSettings.inheritance() != null) {
                open(opener, null);
            } else if (feed.isCurrent()) {
                environment.platform().requestAccount();
            }
        }
        offered.clear();
    }

    private void onDisconnected(String reason) {
        feed.onConnectionChangeHandled();
        opener = null;
        if (session != null && session.connection() != ConnectionState.DISCONNECTED) {
            session.reconciler.onDisconnected(reason);
        } else if (!reason.equals(lastProblem)) {
            environment.warnings().accept(reason + "; trying again");
        }
        lastProblem = reason;
    }

    /** Before the run opens, a report can only be for another run's order, or for one that it inherits. */
    private void onBeforeOpening(Event event) {
        if (event.type() == AccountStateDecoder.TEMPLATE_ID && opener != null) {
            open(opener, LiveMessages.holdingsOf(event));
        } else if (event.type() == CheckpointDecoder.TEMPLATE_ID) {
            early.add(event.copy());
        } else if (event.type() == NoticeDecoder.TEMPLATE_ID) {
            environment
                    .warnings()
                    .accept(Json.parse(event.as(new NoticeDecoder()).text())
                            .get("text")
                            .asText());
        } else if (runSettings.inheritance() != null) {
            runSettings.inheritance().requireNotBehind(event);
            early.add(event.copy());
        }
    }

    private void open(RunOpener chosen, @Nullable Holdings holdings) {
        final LiveSession opened = new LiveSession(chosen.open(holdings, settings, feed), environment, settings, feed);
        session = opened;
        early.forEach(opened::onEvent);
        early.clear();
        opened.reconciler.onConnected();
    }

    private void requireSameSymbols(RunState run) {
        if (!runSettings.symbols().isEmpty()
                && !Set.copyOf(runSettings.symbols()).equals(Set.copyOf(run.suppliedSymbols()))) {
            throw new BadInputException("the run began with "
                    + run.suppliedSymbols().stream().limit(20).toList()
                    + "; leave out --symbol to go on as it began, or begin a new run in another folder");
        }
    }

    private void requireSameOffer(RunState run, ConnectedDecoder connected) {
        if (run.isLockstep() != (connected.lockstep() == Bool.TRUE)) {
            throw new BadInputException("the run began " + (run.isLockstep() ? "in" : "out of")
                    + " lockstep, and this platform is the other way; connect to the one that it began with");
        }
        final Set<String> symbols = offered.stream().map(StreamInfo::symbol).collect(Collectors.toSet());
        for (StreamInfo stream : run.streams()) {
            if (!symbols.contains(stream.symbol())) {
                throw new BadInputException("the platform no longer offers " + stream.symbol()
                        + "; connect to the one that the run began with");
            }
        }
    }
}
