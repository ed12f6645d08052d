package io.reprise.live.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.codecs.ExecutionCorrectedDecoder;
import io.reprise.codecs.ExecutionDecoder;
import io.reprise.codecs.MatchedDecoder;
import io.reprise.codecs.NewOrderDecoder;
import io.reprise.codecs.OrderClosedDecoder;
import io.reprise.codecs.OrderInheritedDecoder;
import io.reprise.codecs.OrderReleasedDecoder;
import io.reprise.codecs.OrderReplacedDecoder;
import io.reprise.codecs.OrderTypeCode;
import io.reprise.codecs.PositionInheritedDecoder;
import io.reprise.codecs.ReduceOnlyDecoder;
import io.reprise.codecs.SplitDecoder;
import io.reprise.codecs.TimeInForceCode;
import io.reprise.codecs.WorkInheritedDecoder;
import io.reprise.core.spi.engine.Processor;
import io.reprise.core.spi.event.Digest;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.state.ObjectGraph;
import io.reprise.live.internal.engine.SeededJournal.Plan;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** For any run and any point, restoring there and replaying the rest gives the same decisions and the same final state. */
class SnapshotPropertyTest {
    private static final int POINTS = Integer.getInteger("reprise.points", 4);

    static Stream<String> plans() {
        return SnapshotPlans.all().keySet().stream();
    }

    @ParameterizedTest
    @MethodSource("plans")
    void shouldGoOnFromAnyPointAsTheRunDid(String name) {
        Plan plan = SnapshotPlans.all().get(name);
        List<Event> journal = SeededJournal.of(plan);
        FollowedRun whole = new FollowedRun(journal, plan.strategy().get());
        assertThat(whole.graph().problems()).isEmpty();
        SortedMap<Integer, byte[]> saved = new TreeMap<>();
        new Random(name.hashCode())
                .ints(POINTS, whole.place(), journal.size())
                .sorted()
                .forEach(index -> {
                    int place = FollowedRun.placeAfter(journal, index);
                    saved.put(place, whole.followTo(place).graph().save());
                });
        byte[] end = new FollowedRun(journal, plan.strategy().get())
                .followTo(journal.size())
                .graph()
                .save();

        saved.forEach((place, state) -> {
            FollowedRun restored = new FollowedRun(journal, plan.strategy().get()).restore(state, place, field -> true);
            assertSame(restored.graph(), state);
            assertSame(restored.followTo(journal.size()).graph(), end);
        });
        assertReplayGoesOn(plan, journal, saved.get(saved.firstKey()), saved.firstKey(), end);
    }

    @Test
    void shouldCoverEveryKindOfOrderAndReport() {
        for (String name : List.of("paper", "worked")) {
            List<Event> journal = SeededJournal.of(SnapshotPlans.all().get(name));
            List<NewOrderDecoder> orders = journal.stream()
                    .filter(record -> record.type() == NewOrderDecoder.TEMPLATE_ID)
                    .map(record -> record.as(new NewOrderDecoder()))
                    .toList();
            assertThat(EnumSet.complementOf(EnumSet.copyOf(
                            orders.stream().map(NewOrderDecoder::orderType).toList())))
                    .containsExactly(OrderTypeCode.NULL_VAL);
            assertThat(EnumSet.complementOf(EnumSet.copyOf(
                            orders.stream().map(NewOrderDecoder::timeInForce).toList())))
                    .containsExactly(TimeInForceCode.NULL_VAL);
            assertThat(journal.stream().map(Event::type))
                    .contains(
                            ExecutionDecoder.TEMPLATE_ID,
                            OrderReplacedDecoder.TEMPLATE_ID,
                            OrderClosedDecoder.TEMPLATE_ID,
                            ReduceOnlyDecoder.TEMPLATE_ID)
                    .contains(name.equals("paper") ? MatchedDecoder.TEMPLATE_ID : OrderReleasedDecoder.TEMPLATE_ID)
                    .contains(name.equals("paper") ? SplitDecoder.TEMPLATE_ID : ExecutionCorrectedDecoder.TEMPLATE_ID);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"successor", "paper successor"})
    void shouldCoverARunThatInheritsPositionsAndOrders(String name) {
        assertThat(SeededJournal.of(SnapshotPlans.all().get(name)).stream().map(Event::type))
                .contains(
                        PositionInheritedDecoder.TEMPLATE_ID,
                        OrderInheritedDecoder.TEMPLATE_ID,
                        WorkInheritedDecoder.TEMPLATE_ID,
                        ExecutionDecoder.TEMPLATE_ID);
    }

    /** A replay has only the first two roots. */
    private static void assertReplayGoesOn(Plan plan, List<Event> journal, byte[] state, int place, byte[] end) {
        Digest digest = new Digest();
        Processor processor =
                new Processor(RunHeader.decode(journal.get(0)), plan.strategy().get(), output -> {
                    if (output.isDecision()) {
                        digest.add(output);
                    }
                });
        for (int i = 0; processor.view().isSettingUp(); i++) {
            if (journal.get(i).isInput()) {
                processor.onInput(journal.get(i).copy());
            }
        }
        ObjectGraph graph = ObjectGraph.of(processor, digest);
        graph.restore(state);
        journal.stream().skip(place).filter(Event::isInput).map(Event::copy).forEach(processor::onInput);

        assertThat(graph.difference(end)).isEmpty();
        Digest recorded = new Digest();
        journal.stream().filter(Event::isDecision).forEach(recorded::add);
        assertThat(digest.hex()).isEqualTo(recorded.hex());
        assertThat(digest.decisions())
                .isEqualTo(journal.stream().filter(Event::isDecision).count());
    }

    private static void assertSame(ObjectGraph graph, byte[] expected) {
        assertThat(graph.difference(expected)).isEmpty();
        assertThat(Arrays.mismatch(graph.save(), expected))
                .as("the first byte that differs")
                .isEqualTo(-1);
    }
}
