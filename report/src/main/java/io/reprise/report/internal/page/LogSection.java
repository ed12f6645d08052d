package io.reprise.report.internal.page;

import io.reprise.codecs.FailureTraceDecoder;
import io.reprise.codecs.LogDecoder;
import io.reprise.codecs.WarningDecoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.time.Times;
import io.reprise.report.internal.rows.RowFile;
import io.reprise.report.internal.rows.RowSink;
import io.reprise.report.spi.CsvWriter;
import io.reprise.report.spi.html.Figures;
import io.reprise.report.spi.html.Html;
import java.util.ArrayDeque;
import java.util.Deque;

/** The strategy's log and the engine's warnings: all of them in {@code log.csv}, and the last lines on the page. */
final class LogSection {
    private static final int SHOWN = 100;
    private static final int MAX_LENGTH = 400;

    private final transient LogDecoder log = new LogDecoder();
    private final Deque<Line> latest = new ArrayDeque<>();
    private final transient CsvWriter file;
    private long count;

    private record Line(long time, String text) {}

    LogSection(RowSink rows) {
        file = rows.open(RowFile.LOG, "seq,time,kind,text");
    }

    void append(Event event) {
        switch (event.type()) {
            case LogDecoder.TEMPLATE_ID -> {
                final String text = event.as(log).text();
                write(event, "log", text);
                latest.addLast(new Line(event.time(), Figures.clip(text, MAX_LENGTH)));
                if (++count > SHOWN) {
                    latest.removeFirst();
                }
            }
            case WarningDecoder.TEMPLATE_ID ->
                write(event, "warning", event.as(new WarningDecoder()).text());
            case FailureTraceDecoder.TEMPLATE_ID ->
                write(event, "failure", event.as(new FailureTraceDecoder()).text());
            default -> {}
        }
    }

    void finish(Html html) {
        if (count > 0) {
            html.section("log", "Log")
                    .open("p.note")
                    .text((count > SHOWN ? "The last " + SHOWN + " of " : "") + Figures.count(count, "line") + " from ")
                    .element("a", "log.csv", "href", "log.csv")
                    .text(".")
                    .close()
                    .open("pre");
            latest.forEach(line ->
                    html.element("span.muted", Times.format(line.time) + "  ").text(line.text + "\n"));
            html.close().close();
        }
    }

    private void write(Event event, String kind, String text) {
        file.whole(event.sequence()).time(event.time()).text(kind).text(text).end();
    }
}
