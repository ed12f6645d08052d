package io.reprise.report;

import io.reprise.codecs.ModeCode;
import io.reprise.codecs.OutcomeCode;
import io.reprise.codecs.PhaseCode;
import io.reprise.codecs.ReasonCode;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** A live run with something of every kind that a report shows. A stored fixture depends on the records that a seed gives. */
final class SeededRun {
    private static final String CONFIG = """
            {"account": {"cash": 500}, "engine": {"finishedOrders": 16},
             "instruments": {"S1": {"currency": "EUR", "session": "09:30-16:00"}}}""";

    final JournalScript script;

    private final Random random;
    private final boolean[] hasBars;
    private final double[] prices;
    /** Roughly, so that most orders lean against the position and trades close. */
    private final int[] held;

    private final List<Fill> correctable = new ArrayList<>();
    private final List<Span> corrections = new ArrayList<>();
    private long orders;
    private long executions;

    private record Fill(long order, long execution, double quantity, double price, int sequence) {}

    private record Span(int fill, int correction) {}

    /** @param correcting whether the venue corrects and busts fills */
    SeededRun(long seed, int instruments, int steps, boolean correcting) {
        random = new Random(seed);
        hasBars = new boolean[instruments];
        prices = new double[instruments];
        held = new int[instruments];
        script = new JournalScript(CONFIG, correcting || seed % 2 == 0 ? ModeCode.LIVE : ModeCode.PAPER);
        script.phase(PhaseCode.BACKFILL);
        for (int stream = 0; stream < instruments; stream++) {
            hasBars[stream] = random.nextBoolean();
            prices[stream] = 50 + random.nextInt(100);
            script.stream(
                    "S" + stream,
                    hasBars[stream] ? StreamInfo.Content.BARS : StreamInfo.Content.TRADES,
                    true,
                    ZoneId.of(stream % 2 == 0 ? "America/New_York" : "UTC"));
        }
        script.stream("SILENT", StreamInfo.Content.TRADES, true, ZoneOffset.UTC);
        script.stream("EURUSD", StreamInfo.Content.BARS, false, ZoneOffset.UTC);
        held[0] = 2;
        script.adopt(2, prices[0]).warning("in the opening").prepare();
        move();
        script.phase(PhaseCode.LIVE).definePlot(0, 0, "first").warmUpDelayed(0, 3);
        script.order(instruments, 1, "never fills");
        orders++;
        for (int step = 0; step < steps; step++) {
            move();
            script.plot(0, prices[0]).plot(1, random.nextDouble());
            if (step == steps / 2) {
                script.definePlot(1, -1, "late").latency(1000 + seed);
            } else if (step == steps * 3 / 4 && seed % 2 == 1) {
                script.stop().latency(5000);
            }
            act(correcting);
        }
        if (random.nextBoolean()) {
            script.fail("a trace");
        }
    }

    /** Whether a fill up to this record is corrected after it. */
    boolean correctsAcross(long sequence) {
        return corrections.stream().anyMatch(span -> span.fill <= sequence && sequence < span.correction);
    }

    private void move() {
        script.after((1 + random.nextInt(40_000)) * Times.SECOND);
        for (int stream = 0; stream < prices.length; stream++) {
            final double open = prices[stream];
            final double close = Math.max(5, open + (random.nextInt(41) - 20) / 4.0);
            prices[stream] = close;
            if (hasBars[stream]) {
                script.bar(stream, open, Math.max(open, close) + 1, Math.min(open, close) - 1, close);
            } else {
                script.tick(stream, close);
            }
        }
        script.bar(prices.length + 1, 1 + random.nextInt(20) / 100.0).end();
    }

    private void act(boolean correcting) {
        final int stream = random.nextInt(prices.length);
        final int draw = random.nextInt(40);
        if (draw < 22) {
            trade(stream);
        } else if (draw < 28 && correcting && !correctable.isEmpty()) {
            correct(correctable.get(correctable.size() - 1 - random.nextInt(Math.min(6, correctable.size()))));
        } else if (draw < 32) {
            script.log("line " + draw + ",\n\"quoted\"");
        } else if (draw < 34) {
            script.warning("warning " + draw);
        } else if (draw < 37) {
            script.order(stream, 1, "refused").closeOrder(++orders, OutcomeCode.REJECTED, ReasonCode.VENUE, "no");
        } else if (draw < 38) {
            script.order(stream, 1, "rests");
            orders++;
        } else {
            // The account books a correction in the shares that the venue names, and pays no dividend on it.
            correctable.clear();
            if (draw == 38) {
                script.dividend(0.25);
            } else {
                final boolean reverse = prices[0] < 80;
                script.split(reverse ? 1 : 2, reverse ? 2 : 1);
                prices[0] *= reverse ? 2 : 0.5;
                held[0] = reverse ? held[0] / 2 : held[0] * 2;
            }
        }
    }

    private void trade(int stream) {
        final int parts = 1 + random.nextInt(2);
        final int quantity = 2 * (1 + random.nextInt(2));
        final boolean buys = (held[stream] == 0 || random.nextInt(5) == 0) ? random.nextBoolean() : held[stream] < 0;
        held[stream] += buys ? quantity : -quantity;
        script.order(stream, buys ? quantity : -quantity, "tag\n" + ++orders);
        for (int part = 0; part < parts; part++) {
            script.fill(orders, ++executions, (double) quantity / parts, prices[stream], 0.5);
            correctable.add(new Fill(orders, executions, (double) quantity / parts, prices[stream], script.length()));
        }
    }

    /** A fill may be corrected again, also after a bust, and the venue may then repeat its first report. */
    private void correct(Fill fill) {
        final double quantity = random.nextInt(3) * fill.quantity / 2;
        script.correct(fill.order, ++executions, fill.execution, quantity, fill.price + random.nextInt(3));
        corrections.add(new Span(fill.sequence, script.length()));
        if (random.nextInt(3) == 0) {
            script.fill(fill.order, fill.execution, fill.quantity, fill.price, 0.5);
        }
    }
}
