package io.reprise.core.spi.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Fill;
import io.reprise.api.Json;
import io.reprise.api.Order;
import io.reprise.api.OrderStatus;
import io.reprise.api.RejectReason;
import io.reprise.api.Strategy;
import io.reprise.codecs.ExecutionEncoder;
import io.reprise.codecs.ModeCode;
import io.reprise.codecs.OrderAcceptedEncoder;
import io.reprise.codecs.OrderClosedEncoder;
import io.reprise.codecs.OrderReplacedEncoder;
import io.reprise.codecs.OutcomeCode;
import io.reprise.codecs.ReasonCode;
import io.reprise.codecs.RequestCode;
import io.reprise.codecs.RequestRejectedEncoder;
import io.reprise.codecs.SideCode;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventLog;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.event.Notices;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.event.StreamInfo.Content;
import io.reprise.core.spi.math.Decimals;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** A venue's reports as they come live: late, twice and out of order. */
class ReportOrderTest {
    private static final class Buyer extends Strategy {
        final List<String> heard = new ArrayList<>();
        Order order;

        @Override
        protected void onPrepare() {
            order = order(instrument(0).toBuy(10).limit(100).send());
        }

        @Override
        protected void onCommand(Json command) {
            if (command.has("quantity")) {
                order.replace(command.get("quantity").asDouble(), Order.KEEP, Order.KEEP);
            } else {
                order.cancel();
            }
        }

        @Override
        protected void onTransaction(Fill fill) {
            heard.add("fill " + fill.quantity() + " to " + instrument(0).position());
        }

        @Override
        protected void onOrderFilled(long id) {
            heard.add("filled");
        }

        @Override
        protected void onOrderCancelRejected(long id, RejectReason reason, String text) {
            heard.add("cancel rejected");
        }

        @Override
        protected void onError(Json error) {
            heard.add(error.get("text").asText());
        }
    }

    private static final class Run {
        final Buyer strategy = new Buyer();
        final Sequencer sequencer = new Sequencer(
                new RunHeader(ModeCode.LIVE, "b", "b", "", Json.of(null), Config.defaults(), 0, 0, "", ""),
                strategy,
                EventLog.NONE,
                decision -> {},
                warning -> {});

        Run(Event... inputs) {
            sequencer.open(0);
            sequencer.input(
                    new StreamInfo("X", true, Set.of(Content.QUOTES), 0, ZoneOffset.UTC, List.of(), "").encode(0, 0),
                    0);
            sequencer.start();
            sequencer.prepare();
            then(List.of(inputs));
        }

        Run then(List<Event> inputs) {
            inputs.forEach(input -> sequencer.input(input, 1));
            assertThat(sequencer.processor().view().failure()).isNull();
            return this;
        }

        double position() {
            return strategy.instrument(0).position();
        }
    }

    @Test
    void shouldCountEveryFillOfAnOrder() {
        assertThat(new Run(accepted(), fill(1, 1, 3), fill(1, 2, 7)).strategy.heard)
                .containsExactly("fill 3.0 to 3.0", "fill 7.0 to 10.0", "filled");
    }

    @Test
    void shouldBookARepeatedFillOnce() {
        Run run = new Run(accepted(), fill(1, 1, 4), fill(1, 1, 4), fill(1, 2, 6), fill(1, 2, 6), fill(1, 1, 4));

        assertThat(run.strategy.heard).containsExactly("fill 4.0 to 4.0", "fill 6.0 to 10.0", "filled");
    }

    @Test
    void shouldCountAFillThatComesBeforeItsAcknowledgement() {
        Run run = new Run(fill(1, 1, 10), accepted());

        assertThat(run.strategy.heard).containsExactly("fill 10.0 to 10.0", "filled");
        assertThat(run.strategy.order.status()).isEqualTo(OrderStatus.FILLED);
    }

    @Test
    void shouldNotReopenACancelledOrderForALateFill() {
        Run run = new Run(accepted(), command("{}"), cancelled(), fill(1, 1, 4));

        assertThat(run.position()).isEqualTo(4);
        assertThat(run.strategy.order.status()).isEqualTo(OrderStatus.CANCELLED);
        assertThat(run.strategy.activeOrderCount()).isZero();
    }

    @Test
    void shouldPassThroughEachState() {
        Run run = new Run();
        List<OrderStatus> states = new ArrayList<>(List.of(run.strategy.order.status()));
        for (Event input : List.of(
                accepted(),
                fill(1, 1, 2),
                command("{\"quantity\": 12}"),
                replaced(1, 1, 12),
                command("{}"),
                refused(2),
                refused(2),
                command("{}"),
                cancelled())) {
            states.add(run.then(List.of(input)).strategy.order.status());
        }

        assertThat(states)
                .hasToString(
                        "[PENDING_NEW, WORKING, PARTIALLY_FILLED, PENDING_REPLACE, PARTIALLY_FILLED, PENDING_CANCEL, PARTIALLY_FILLED, PARTIALLY_FILLED, PENDING_CANCEL, CANCELLED]");
        assertThat(run.strategy.heard).containsOnlyOnce("cancel rejected");
    }

    @Test
    void shouldSurfaceWhatItCannotBookOrShouldNotSee() {
        Run run = new Run(fill(77, 1, 5), fill(1, 1, 11));

        assertThat(run.strategy.heard)
                .containsExactly(
                        "a fill (BUY 5 at 100) was not booked, as order 77 is unknown",
                        "fill 11.0 to 11.0",
                        "filled",
                        "the venue filled 11 of order 1, which was for 10; all of it is booked");
    }

    @Property(tries = 500, seed = "4")
    void shouldEndTheSameHoweverReportsAreShuffledOrRepeated(@ForAll long seed) {
        Random random = new Random(seed);
        List<Event> reports = new ArrayList<>(List.of(accepted(), replaced(1, 1, 14), replaced(2, 2, 20)));
        int filled = 0;
        while (filled < 20 && random.nextInt(8) > 0) {
            int quantity = 1 + random.nextInt(20 - filled);
            reports.add(fill(1, random.nextLong(), quantity));
            filled += quantity;
        }
        reports.add(filled == 20 ? refused(3) : cancelled());
        for (int repeats = random.nextInt(6); repeats > 0; repeats--) {
            reports.add(reports.get(random.nextInt(reports.size())));
        }
        Collections.shuffle(reports, random);

        Run run = new Run(command("{\"quantity\": 14}"), command("{\"quantity\": 20}"), command("{}")).then(reports);

        assertThat(run.position()).isEqualTo(filled);
        assertThat(run.strategy.order.status()).isEqualTo(filled == 20 ? OrderStatus.FILLED : OrderStatus.CANCELLED);
        assertThat(run.strategy.order.quantity()).isEqualTo(20);
        assertThat(run.strategy.buyingPower()).isEqualTo(1_000_000 - 100 * filled);
    }

    private static Event command(String json) {
        return Notices.encode(Json.parse(json), 0);
    }

    private static Event accepted() {
        EventWriter writer = new EventWriter();
        return writer.finish(writer.begin(new OrderAcceptedEncoder()).order(1), 0);
    }

    private static Event cancelled() {
        EventWriter writer = new EventWriter();
        return writer.finish(
                writer.begin(new OrderClosedEncoder())
                        .order(1)
                        .outcome(OutcomeCode.CANCELLED)
                        .text(""),
                0);
    }

    private static Event refused(int request) {
        EventWriter writer = new EventWriter();
        return writer.finish(
                writer.begin(new RequestRejectedEncoder())
                        .order(1)
                        .request(request)
                        .kind(RequestCode.CANCEL)
                        .reason(ReasonCode.TOO_LATE)
                        .text(""),
                0);
    }

    private static Event replaced(int request, int revision, long quantity) {
        EventWriter writer = new EventWriter();
        OrderReplacedEncoder out = writer.begin(new OrderReplacedEncoder())
                .order(1)
                .request(request)
                .revision(revision);
        Decimals.put(out.quantity(), quantity, 0);
        Decimals.put(out.limitPrice(), 100, 0);
        Decimals.put(out.stopPrice(), null);
        return writer.finish(out, 0);
    }

    private static Event fill(long order, long execution, long quantity) {
        EventWriter writer = new EventWriter();
        ExecutionEncoder out = writer.begin(new ExecutionEncoder())
                .order(order)
                .execution(execution)
                .side(SideCode.BUY);
        Decimals.put(out.quantity(), quantity, 0);
        Decimals.put(out.price(), 100, 0);
        return writer.finish(out, 0);
    }
}
