package io.reprise.report.internal.page;

import io.reprise.codecs.LatencyDecoder;
import io.reprise.core.spi.Shell;
import io.reprise.core.spi.event.Event;
import io.reprise.report.spi.html.Figures;
import io.reprise.report.spi.html.Html;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A live run's latency. Each note covers one start of the run: the percentiles are the last note's, the slowest of any. */
final class LatencySection {
    private static final int SHOWN = 10;

    private final Map<String, Long> percentiles = new LinkedHashMap<>();
    private List<Slow> slowest = List.of();
    private long events;

    private record Slow(long sequence, long nanos) {}

    void append(Event note) {
        final LatencyDecoder in = note.as(new LatencyDecoder());
        events = in.events();
        percentiles.put("50%", in.p50());
        percentiles.put("90%", in.p90());
        percentiles.put("99%", in.p99());
        percentiles.put("99.9%", in.p999());
        percentiles.put("100%", in.max());
        final List<Slow> all = new ArrayList<>(slowest);
        for (LatencyDecoder.SlowestDecoder slow : in.slowest()) {
            all.add(new Slow(slow.sequence(), slow.nanos()));
        }
        slowest = all.stream()
                .distinct()
                .sorted(Comparator.comparingLong(Slow::nanos).reversed())
                .limit(SHOWN)
                .toList();
    }

    void draw(Html html, Path run) {
        if (events == 0) {
            return;
        }
        html.section("latency", "Latency")
                .element(
                        "p.note",
                        "The engine thread's time on a market event, with its journal, strategy and orders."
                                + " Percentiles are of the " + Figures.count(events, "event")
                                + " since the run last started; the slowest are of all its starts.")
                .open("div.columns");
        html.table("table", List.of("Percentile"), List.of("Time"));
        percentiles.forEach((name, nanos) -> html.open("tr")
                .element("th.text", name, "scope", "row")
                .element("td", micros(nanos))
                .close());
        html.close().close().close();
        html.table("table", List.of("Slowest events, and how to replay each"), List.of("Time"));
        for (Slow slow : slowest) {
            html.open("tr").open("td.text");
            html.element("code", Shell.command("replay", run, "--until", slow.sequence));
            html.close().element("td", micros(slow.nanos)).close();
        }
        html.close().close().close().close().close();
    }

    private static String micros(long nanos) {
        return Figures.fixed(nanos / 1e3, 1) + " µs";
    }
}
