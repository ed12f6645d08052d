package io.reprise.live.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.codecs.NewOrderDecoder;
import io.reprise.codecs.OrderReleasedDecoder;
import io.reprise.codecs.RunClosedDecoder;
import io.reprise.codecs.SuspensionBeganDecoder;
import io.reprise.codecs.SuspensionEndedDecoder;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.engine.Processor;
import io.reprise.core.spi.event.Digest;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.ledger.Ledger;
import io.reprise.core.spi.ledger.LedgerListener;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.Position;
import io.reprise.journal.spi.JournalReader;
import io.reprise.journal.spi.SnapshotStore;
import io.reprise.live.simulation.Tally.Count;
import io.reprise.replay.Replay;
import io.reprise.replay.ReplayResult;
import io.reprise.report.spi.RunReport;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Checks the runs of a simulation that is over against their own folders, and against the venue's books. */
record RunAudit(List<RunWitness> runs, Path root, VenueEnvironment venue, Tally tally) {
    /**
     * @param behind whether the last run refused to go on, so that the venue may have more than it
     * @return the fills that the runs booked
     */
    List<String> check(boolean paper, boolean behind) {
        List<String> booked = new ArrayList<>();
        Ledger ledger = null;
        for (RunWitness run : runs) {
            Books books = new Books(Config.defaults());
            run.records.forEach(books.ledger::apply);
            ledger = replay(run.records);
            checkFolder(run, books.fills);
            booked.addAll(books.fills);
            tally.add(Count.RECORDS, run.records.size());
        }
        assertThat(venue.arrivals()).as("the orders that reached the venue").doesNotHaveDuplicates();
        if (paper) {
            assertThat(venue.arrivals()).as("orders from paper trading").isEmpty();
        } else if (behind) {
            List<String> unbooked = new ArrayList<>(venue.fills());
            assertThat(booked).as("the fills").allMatch(unbooked::remove);
        } else {
            if (venue.isSound()) {
                assertThat(sorted(booked)).as("the fills").isEqualTo(sorted(venue.fills()));
            }
            assertThat(positions(ledger)).as("the positions").isEqualTo(venue.positions());
        }
        if (!behind) {
            List<Event> last = runs.get(runs.size() - 1).records;
            assertThat(last.get(last.size() - 1).type()).isEqualTo(RunClosedDecoder.TEMPLATE_ID);
            assertThat(ledger.orders().activeCount()).as("orders left active").isZero();
            assertThat(venue.working()).as("orders left working").isEmpty();
            venue.audit(last);
        }
        tally.add(Count.SEEDS);
        tally.add(Count.ORDERS, venue.arrivals().size());
        tally.add(Count.FILLS, booked.size());
        return booked;
    }

    /** Whatever has been pruned, the rest replays from the oldest snapshot, and the report has every fill. */
    private void checkFolder(RunWitness run, List<String> fills) {
        Path folder = run.folder(root);
        run.checkWhole(root);
        ReplayResult replay = Replay.of(folder).strategy(LiveProcess.CODE).run();
        assertThat(replay.isIdentical() || run.readWithoutCode).as("%s", replay).isTrue();
        // A predecessor keeps the snapshots of a lost tail until the command that took it over is given again.
        long ahead = replay.isFinished()
                ? 0
                : new SnapshotStore(folder, warning -> {})
                        .sequences()
                        .tailSet((long) run.records.size(), false)
                        .size();
        assertThat(replay.snapshotsFailed()).as("%s", replay.warnings()).isEqualTo(ahead);
        if (!LiveProcess.hasFinalReport(folder)) {
            RunReport.write(() -> JournalReader.open(folder), folder, folder, false);
        }
        assertThat(fillsIn(folder)).as("the report's fills").isEqualTo(fills);
        try (JournalReader journal = JournalReader.open(folder)) {
            assertThat(replay.from() > 0).as("the replay begins at a snapshot").isEqualTo(journal.isPruned());
            tally.add(Count.PRUNED_RUNS, journal.isPruned() ? 1 : 0);
        }
    }

    /** Those of a folder's {@code fills.csv}, as {@link RandomOrderStrategy#fill} writes them. */
    static List<String> fillsIn(Path folder) {
        try {
            return Files.readAllLines(folder.resolve("fills.csv")).stream()
                    .skip(1)
                    .map(line -> line.split(",", -1))
                    .map(row -> RandomOrderStrategy.fill(
                            Long.parseLong(row[2]),
                            (row[4].equals("buy") ? 1 : -1) * Double.parseDouble(row[5]),
                            Double.parseDouble(row[6])))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Checks a whole journal's numbers, times and decisions with no snapshot, and gives the ledger that it leads to. */
    private static Ledger replay(List<Event> journal) {
        List<Event> replayed = new ArrayList<>();
        Processor processor = new Processor(RunHeader.decode(journal.get(0)), new RandomOrderStrategy(), made -> {
            if (made.isDecision()) {
                replayed.add(made.copy());
            }
        });
        int decisions = 0;
        boolean suspending = false;
        for (int i = 0; i < journal.size(); i++) {
            Event event = journal.get(i);
            boolean sound = event.sequence() == i + 1
                    && (i == 0 || event.time() >= journal.get(i - 1).time());
            if (event.isInput()) {
                sound &= decisions == replayed.size();
                processor.onInput(event);
            } else if (event.isDecision()) {
                sound &= decisions < replayed.size() && Digest.same(event, replayed.get(decisions++));
            }
            suspending = event.type() == SuspensionBeganDecoder.TEMPLATE_ID
                    || (suspending && event.type() != SuspensionEndedDecoder.TEMPLATE_ID);
            if (suspending
                    && (event.type() == NewOrderDecoder.TEMPLATE_ID
                            || event.type() == OrderReleasedDecoder.TEMPLATE_ID)) {
                throw new AssertionError("an order left during a suspension, at record " + (i + 1));
            }
            if (!sound) {
                throw new AssertionError("the journal does not replay at record " + (i + 1));
            }
        }
        if (processor.view().failure() != null) {
            assertThat(processor.view().failure()).hasMessageContaining("as planned");
        }
        return processor.view().ledger();
    }

    private static Map<String, Double> positions(Ledger ledger) {
        Map<String, Double> positions = new TreeMap<>();
        for (Position held : ledger.account().positions()) {
            if (held.quantity() != 0) {
                positions.put(
                        held.terms().symbol(),
                        held.terms().precision().quantity().toDouble(held.quantity()));
            }
        }
        return positions;
    }

    private static List<String> sorted(List<String> fills) {
        return fills.stream().sorted().toList();
    }

    /** Fills go on after the strategy has ended, so they are read from a ledger. */
    private static final class Books implements LedgerListener {
        private final List<String> fills = new ArrayList<>();
        private final Ledger ledger;

        Books(Config config) {
            ledger = new Ledger(config, this);
        }

        @Override
        public void onFill(OrderState order, long quantity, long price, long fee) {
            Precision precision = order.position().terms().precision();
            fills.add(RandomOrderStrategy.fill(
                    order.id(),
                    order.side().sign() * precision.quantity().toDouble(quantity),
                    precision.price().toDouble(price)));
        }
    }
}
