package io.reprise.live.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.codecs.BarEncoder;
import io.reprise.codecs.ExecutionDecoder;
import io.reprise.codecs.IntervalEndedEncoder;
import io.reprise.codecs.NewOrderEncoder;
import io.reprise.codecs.SideCode;
import io.reprise.codecs.TimerFiredEncoder;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.engine.EngineClock;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Minute bars that open at 100, 101 and so on, and reach the engine a year and a little after their own time. */
class PaperVenueTest {
    private static final long MINUTE = 60 * Times.SECOND;
    private static final long LAG = 365 * Times.DAY + 200_000_000;

    private final EventWriter writer = new EventWriter();
    private final List<Double> fills = new ArrayList<>();
    private final EngineClock clock = new EngineClock();
    private final IntervalTracker intervals = new IntervalTracker(clock);
    private final PaperVenue paper = new PaperVenue(Config.defaults(), intervals, clock, () -> false);
    private int bars;

    @BeforeEach
    void open() {
        StreamInfo stream =
                new StreamInfo("X", true, Set.of(StreamInfo.Content.BARS), MINUTE, ZoneOffset.UTC, List.of(), "");
        intervals.define(stream);
        paper.follow(stream.encode(0, 0));
        bar();
    }

    @Test
    void shouldFillAtTheNextOpenWhatABarCaused() {
        buy(1_000);
        bar();
        bar();
        assertThat(fills).containsExactly(101.0);
    }

    @Test
    void shouldNotFillAtAnOpenThatWasBeforeATimersOrder() {
        paper.follow(writer.finish(writer.begin(new TimerFiredEncoder()), after(20 * Times.SECOND)));
        buy(20 * Times.SECOND);
        bar();
        assertThat(fills).isEmpty();
        bar();
        assertThat(fills).containsExactly(102.0);
    }

    @Test
    void shouldGoByTheDataAgainAfterATimer() {
        paper.follow(writer.finish(writer.begin(new TimerFiredEncoder()), after(20 * Times.SECOND)));
        bar();
        buy(1_000);
        bar();
        assertThat(fills).containsExactly(102.0);
    }

    private long after(long nanos) {
        return bars * MINUTE + LAG + nanos;
    }

    private void buy(long nanosAfterBar) {
        final NewOrderEncoder order =
                writer.begin(new NewOrderEncoder()).order(1).side(SideCode.BUY);
        Decimals.put(order.quantity(), 1, 0);
        Decimals.put(order.limitPrice(), null);
        Decimals.put(order.stopPrice(), null);
        Decimals.put(order.trail(), null);
        paper.onDecision(writer.finish(order.tag(""), after(nanosAfterBar)));
        drain();
    }

    private void bar() {
        final BarEncoder bar =
                writer.begin(new BarEncoder()).start(bars * MINUTE).end((bars + 1) * MINUTE);
        Decimals.put(bar.open(), 100 + bars, 0);
        Decimals.put(bar.high(), 110, 0);
        Decimals.put(bar.low(), 90, 0);
        Decimals.put(bar.close(), 105, 0);
        Decimals.put(bar.volume(), null);
        paper.follow(paper.noteOf(writer.finish(bar, ++bars * MINUTE)));
        drain();
        paper.follow(writer.finish(writer.begin(new IntervalEndedEncoder()), after(0)));
    }

    private void drain() {
        for (Event input = paper.next(); input != null; input = paper.next()) {
            if (input.type() == ExecutionDecoder.TEMPLATE_ID) {
                fills.add(Decimals.toDouble(input.as(new ExecutionDecoder()).price()));
            }
            paper.follow(input.time(after(0)));
        }
    }
}
