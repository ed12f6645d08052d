package io.reprise.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Json;
import io.reprise.api.OrderStatus;
import io.reprise.codecs.ModeCode;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.ledger.Ledger;
import io.reprise.core.spi.ledger.LedgerListener;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Trade corrections and busts, in the ledger and in the report. */
class FillCorrectionReportTest {
    /** 4 at 100 is corrected to 3 at 101, and that to 3 at 102; 6 at 100 is busted. Each fill has a fee of 1. */
    private static final List<Consumer<JournalScript>> REPORTS = List.of(
            script -> script.fill(1, 1, 4, 100, 1),
            script -> script.fill(1, 2, 6, 100, 1),
            script -> script.correct(1, 3, 1, 3, 101),
            script -> script.correct(1, 4, 3, 3, 102),
            script -> script.correct(1, 5, 2, 0, 0));

    @Test
    void shouldReachOneAccountWhateverTheOrderAndRepetitionOfReports() {
        final Random random = new Random(1);
        for (int round = 0; round < 500; round++) {
            final List<Consumer<JournalScript>> reports = new ArrayList<>(REPORTS);
            reports.addAll(REPORTS.subList(0, random.nextInt(REPORTS.size() + 1)));
            Collections.shuffle(reports, random);
            final JournalScript script = JournalScript.daily(10_000).order(0, 10, "");
            reports.forEach(report -> report.accept(script));
            final Ledger ledger = book(script.day(110));
            assertThat(ledger.account().position(0).quantity()).isEqualTo(3_0000_0000L);
            assertThat(ledger.account().netProfit()).isEqualTo((3 * (110 - 102) - 1) * 1_000_000L);
            assertThat(ledger.orders().find(1).status()).isEqualTo(OrderStatus.PARTIALLY_FILLED);
            assertThat(ledger.orders().activeCount()).isOne();
        }
    }

    @Test
    void shouldLetTheLaterOfTwoCorrectionsOfOneFillStand() {
        final Ledger ledger = book(JournalScript.daily(10_000)
                .trade(10, 100)
                .correct(1, 3, 1, 10, 103)
                .correct(1, 2, 1, 10, 102)
                .day(110));
        assertThat(ledger.account().netProfit()).isEqualTo(70_000_000L);
    }

    @Test
    void shouldReportAsIfTheVenueHadBeenRight(@TempDir Path folder) throws IOException {
        final JournalScript script = new JournalScript("{}", ModeCode.LIVE)
                .instrument("X")
                .order(0, 10, "")
                .fill(1, 1, 4, 100, 1)
                .fill(1, 2, 6, 100, 1)
                .day(100);
        script.trade(-3, 110)
                .day(110)
                .correct(1, 3, 1, 3, 102)
                .correct(1, 4, 2, 0, 0)
                .day(120);
        final Json summary = script.write(folder).toJson();
        assertThat(summary.get("netProfit").asDecimal()).isEqualByComparingTo("23");
        assertThat(summary.get("metrics").get("all").get("trades").asDecimal()).isEqualByComparingTo("1");
        assertThat(summary.get("metrics").get("all").get("largestWin").asDecimal())
                .isEqualByComparingTo("23");
        assertThat(Files.readAllLines(folder.resolve("fills.csv")).stream()
                        .skip(1)
                        .map(row -> row.split(",", 3)[2]))
                .containsExactly("1,X,buy,3,102,1,", "2,X,sell,3,110,0,");
    }

    @Test
    void shouldBookTheCorrectionOfAnEarlierRunsFill(@TempDir Path folder) {
        final Ledger old = book(JournalScript.daily(10_000)
                .order(0, 10, "")
                .fill(1, 1, 4, 100, 1)
                .day(100));
        final JournalScript script = new JournalScript("{}", ModeCode.LIVE)
                .instrument("X")
                .inherit(old, 1)
                .prepare();

        final Summary summary =
                script.day(100).correct(1, 2, 1, 3, 102).day(110).write(folder);

        assertThat(summary.positions().get("X")).isEqualByComparingTo("3");
        assertThat(summary.netProfit()).isEqualByComparingTo("24");
        assertThat(summary.fills()).isZero();
    }

    private static Ledger book(JournalScript script) {
        final Cursor records = script.records();
        final Ledger ledger = new Ledger(RunHeader.decode(records.next()).config(), new LedgerListener() {});
        for (Event event = records.next(); event != null; event = records.next()) {
            ledger.apply(event);
        }
        return ledger;
    }
}
