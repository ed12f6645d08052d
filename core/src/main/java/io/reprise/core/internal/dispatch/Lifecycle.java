package io.reprise.core.internal.dispatch;

import io.reprise.api.EndType;
import io.reprise.api.TradingStatus;
import io.reprise.codecs.ExitEncoder;
import io.reprise.codecs.PhaseCode;
import io.reprise.core.internal.series.SeriesGraph;
import io.reprise.core.internal.series.SeriesNode;
import io.reprise.core.spi.engine.EngineClock;
import io.reprise.core.spi.event.ControlEvents;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How far a run has come: setting up, warming up, trading, ended; and whether orders may leave. */
public final class Lifecycle {
    /** In order. */
    public enum Stage {
        STARTING,
        PREPARING,
        RUNNING,
        ENDED
    }

    private final Outbox outbox;
    private final SeriesGraph graph;
    private final EngineClock clock;
    private Stage stage = Stage.STARTING;
    private PhaseCode phase = PhaseCode.SIMULATED;
    private boolean live;
    private boolean suspended;

    /** By stream, as far as the last that has had one: an instrument's own reason not to trade. */
    private final List<TradingStatus> ownStatuses = new ArrayList<>();

    private boolean inOldData;

    private long calls;
    private boolean inNext;
    private @Nullable EndType endType;

    Lifecycle(Outbox outbox, SeriesGraph graph, EngineClock clock) {
        this.clock = clock;
        this.outbox = outbox;
        this.graph = graph;
    }

    public Stage stage() {
        return stage;
    }

    public void enter(Stage next) {
        stage = next;
    }

    public PhaseCode phase() {
        return phase;
    }

    /** Says whether this is the moment at which the run first goes live. */
    public boolean enter(PhaseCode next) {
        phase = next;
        final boolean wasLive = live;
        live |= next == PhaseCode.LIVE;
        return live && !wasLive;
    }

    /** As {@link #standingStatus}, but no instrument trades while another venue's old data is being handled. */
    public TradingStatus status(int stream) {
        final TradingStatus standing = standingStatus(stream);
        return inOldData && standing == TradingStatus.TRADING ? TradingStatus.CATCHING_UP : standing;
    }

    /** An instrument's status, as the strategy is told of it. */
    public TradingStatus standingStatus(int stream) {
        if (stage == Stage.ENDED) {
            return TradingStatus.ENDED;
        }
        final TradingStatus own = ownStatus(stream);
        final TradingStatus status = own != TradingStatus.TRADING ? own : ControlEvents.statusIn(phase);
        return suspended && status == TradingStatus.TRADING ? TradingStatus.SUSPENDED : status;
    }

    /** {@link TradingStatus#TRADING} if it has no reason of its own not to trade. */
    public TradingStatus ownStatus(int stream) {
        return stream < ownStatuses.size() ? ownStatuses.get(stream) : TradingStatus.TRADING;
    }

    void ownStatus(int stream, TradingStatus status) {
        while (ownStatuses.size() <= stream) {
            ownStatuses.add(TradingStatus.TRADING);
        }
        ownStatuses.set(stream, status);
    }

    public boolean isInOldData() {
        return inOldData;
    }

    public void inOldData(boolean value) {
        inOldData = value;
    }

    public boolean isLive() {
        return live;
    }

    public boolean isSuspended() {
        return suspended;
    }

    public void suspended(boolean value) {
        suspended = value;
    }

    public boolean isSettingUp() {
        return stage == Stage.STARTING || stage == Stage.PREPARING;
    }

    public boolean isFirst() {
        return inNext && calls == 1;
    }

    public void beginNext() {
        calls++;
        inNext = true;
    }

    public void endNext() {
        inNext = false;
        graph.analyzed();
    }

    public boolean hasWarmedUp() {
        return calls > 0;
    }

    public void minSeriesLength(int length) {
        graph.minLength(setting("minSeriesLength", length, 1, SeriesNode.MAX_LENGTH));
    }

    public void seriesAnalyzePeriod(int intervals) {
        graph.analyzePeriod(setting("seriesAnalyzePeriod", intervals, 1, Integer.MAX_VALUE));
    }

    public void exit() {
        if (clock.endRequested() == null && stage != Stage.ENDED) {
            outbox.decide(outbox.writer().begin(new ExitEncoder()));
            requestEnd(EndType.EXIT);
        }
    }

    /** Keeps the first reason for ending, unless a failure follows it. */
    public void requestEnd(EndType why) {
        if (clock.endRequested() == null || why == EndType.ERROR) {
            clock.endRequested(why);
        }
    }

    public void end(EndType why) {
        endType = why;
        stage = Stage.ENDED;
    }

    public EndType endType() {
        if (endType == null) {
            throw new IllegalStateException("the run has not ended; ask endType() in onEnd");
        }
        return endType;
    }

    public void requireSettingUp(String call) {
        if (!isSettingUp()) {
            throw new IllegalStateException(call + " belongs in onStart or onPrepare");
        }
    }

    int setting(String call, int value, int min, int max) {
        requireSettingUp(call);
        if (value < min || value > max) {
            throw new IllegalArgumentException(call + " needs a number from " + min + " to " + max + ", not " + value);
        }
        return value;
    }
}
