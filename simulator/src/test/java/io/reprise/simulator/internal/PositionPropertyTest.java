package io.reprise.simulator.internal;

import static io.reprise.simulator.internal.RandomOrderFlow.LOT;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.codecs.AmbiguousBarDecoder;
import io.reprise.codecs.ExecutionDecoder;
import io.reprise.codecs.OrderClosedDecoder;
import io.reprise.codecs.RequestCode;
import io.reprise.codecs.RequestRejectedDecoder;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.ledger.Ledger;
import io.reprise.core.spi.ledger.LedgerListener;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.Position;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Books a {@link RandomOrderFlow} in the engine's ledger. Nobody cuts the orders down, so the venue is on its own. */
class PositionPropertyTest {
    private static final int SEEDS = 5;

    /** Their product is 1, so that prices stay in range. */
    private static final int[][] RATIOS = {{1, 2}, {3, 2}, {1, 3}, {2, 1}, {2, 7}, {7, 1}};

    @ParameterizedTest
    @EnumSource
    void shouldNeverGoShortWhereThatIsForbidden(RandomOrderFlow.Data data) {
        for (int seed = 0; seed < SEEDS; seed++) {
            new Books(data, false, seed).play(false);
        }
    }

    @ParameterizedTest
    @EnumSource
    void shouldNeverEnlargeOrReverseAPositionWithAReduceOnlyOrder(RandomOrderFlow.Data data) {
        for (int seed = 0; seed < SEEDS; seed++) {
            new Books(data, true, seed).play(false);
        }
    }

    @ParameterizedTest
    @EnumSource
    void shouldAgreeWithTheLedgerThroughSplits(RandomOrderFlow.Data data) {
        for (int seed = 0; seed < 2 * SEEDS; seed++) {
            new Books(data, seed % 2 == 0, seed).play(true);
        }
    }

    /** With a position that covers every sale, the guard has nothing to cut. */
    @ParameterizedTest
    @EnumSource
    void shouldReportTheSameIfNothingIsCut(RandomOrderFlow.Data data) {
        assertThat(reports(data, false)).hasSizeGreaterThan(5_000).isEqualTo(reports(data, true));
    }

    private static List<String> reports(RandomOrderFlow.Data data, boolean allowShort) {
        final List<String> reports = new ArrayList<>();
        final RandomOrderFlow flow =
                new RandomOrderFlow(data, RandomOrderFlow.config(allowShort), 3, decision -> {}, report -> {
                    final byte[] bytes = new byte[report.length()];
                    report.buffer().getBytes(report.offset(), bytes);
                    reports.add(HexFormat.of().formatHex(bytes));
                });
        flow.driver.venue.adopt(0, 1_000_000 * LOT);
        flow.run(2_000);
        return reports;
    }

    private static final class Books implements LedgerListener {
        private final boolean allowShort;

        private final Ledger ledger;
        private final Position position;
        private final RandomOrderFlow flow;
        private int reducingFills;

        Books(RandomOrderFlow.Data data, boolean allowShort, long seed) {
            this.allowShort = allowShort;

            final Config config = RandomOrderFlow.config(allowShort);
            ledger = new Ledger(config, this);
            ledger.apply(data.stream().encode(0, 0));
            position = ledger.account().position(0);
            flow = new RandomOrderFlow(data, config, seed, ledger::apply, this::onReport);
            flow.reduces = true;
            flow.driver.copySplitsTo(ledger::apply);
        }

        void play(boolean withSplits) {
            for (int round = 0; round < 200; round++) {
                flow.run(10);
                if (withSplits) {
                    final int[] ratio = RATIOS[round % RATIOS.length];
                    flow.driver.split(ratio[0], ratio[1]);
                }
            }
            flow.finish();

            assertThat(reducingFills).isGreaterThan(30);
            assertThat(ledger.orders().retained())
                    .filteredOn(OrderState::isActive)
                    .extracting(order ->
                            order.id() + " " + order.status() + " " + order.filled() + " of " + order.quantity())
                    .isEmpty();
            assertThat(flow.driver.venue.isIdle()).isTrue();
            assertThat(flow.driver.venue.position(0)).isEqualTo(position.quantity());
        }

        /** The ledger counts an order as working exactly when the venue does. */
        private void onReport(Event report) {
            final long id = report.type() == AmbiguousBarDecoder.TEMPLATE_ID
                    ? 0
                    : report.longAt(ExecutionDecoder.orderEncodingOffset());
            if (report.type() == RequestRejectedDecoder.TEMPLATE_ID) {
                final boolean cancel = report.as(new RequestRejectedDecoder()).kind() == RequestCode.CANCEL;
                final OrderState order = requireNonNull(ledger.orders().find(id));
                assertThat(cancel && order.isActive() && order.filled() < order.quantity())
                        .as("order %d", id)
                        .isFalse();
            } else if (report.type() == ExecutionDecoder.TEMPLATE_ID
                    || report.type() == OrderClosedDecoder.TEMPLATE_ID) {
                final OrderState order = requireNonNull(ledger.orders().find(id));
                assertThat(order.filled()).as("order %d", id).isLessThan(order.quantity());
            }
            ledger.apply(report);
        }

        @Override
        public void onFill(OrderState order, long quantity, long price, long fee) {
            assertThat(allowShort || position.quantity() >= 0).isTrue();
            assertThat(order.filled()).isLessThanOrEqualTo(order.quantity());
            if (order.isReduceOnly()) {
                reducingFills++;
                assertThat(order.side().sign() * position.quantity()).isNotPositive();
            }
        }

        @Override
        public void onAnomaly(long orderId, String problem) {
            throw new AssertionError(problem);
        }
    }
}
