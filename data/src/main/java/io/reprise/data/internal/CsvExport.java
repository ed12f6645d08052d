package io.reprise.data.internal;

import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.Bool;
import io.reprise.codecs.DepthDecoder;
import io.reprise.codecs.QuoteDecoder;
import io.reprise.codecs.RowDecoder;
import io.reprise.codecs.TradeDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.Csv;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.event.StreamInfo.Content;
import io.reprise.core.spi.time.Times;
import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Writes a source as CSV. A trade shares the line of a quote that it directly follows at the same instant. */
final class CsvExport {
    private final Source source;
    private final Appendable out;
    private final Set<Content> contents = EnumSet.noneOf(Content.class);
    private final List<String> lineEnds;
    private final CsvValues cells = new CsvValues();
    private final DepthDecoder depth = new DepthDecoder();
    private final TradeDecoder trade = new TradeDecoder();
    private final StringBuilder line = new StringBuilder();
    private long time;
    private int stream;

    CsvExport(Source source, Appendable out) {
        this.source = source;
        this.out = out;
        final List<StreamInfo> streams = source.streams();
        streams.forEach(each -> contents.addAll(each.contents()));
        lineEnds = streams.stream()
                .map(each -> streams.size() == 1 ? "\n" : "," + Csv.text(each.symbol()) + "\n")
                .toList();
    }

    void write() throws IOException {
        out.append(header()).append(lineEnds.size() == 1 ? "\n" : ",symbol\n");
        try (Cursor records = source.open(Times.EARLIEST)) {
            for (Event event = records.next(); event != null; event = records.next()) {
                write(event);
            }
        }
        endQuote();
    }

    private String header() {
        final List<StreamInfo> streams = source.streams();
        if (contents.equals(Set.of(Content.BARS))) {
            return "time,open,high,low,close,volume";
        }
        if (Set.of(Content.QUOTES, Content.TRADES).containsAll(contents)) {
            return "time" + (contents.contains(Content.QUOTES) ? ",bid,ask,bidSize,askSize" : "")
                    + (contents.contains(Content.TRADES) ? ",price,size" : "");
        }
        if (Set.of(Content.DEPTH, Content.TRADES).containsAll(contents)) {
            return "time,side,price,size,snapshot";
        }
        if (contents.equals(Set.of(Content.ROWS))
                && streams.stream().map(StreamInfo::columns).distinct().count() == 1) {
            return streams.get(0).columns().stream().map(Csv::text).collect(Collectors.joining(",", "time,", ""));
        }
        throw new BadInputException("the data's records (" + DataSummary.kindOf(streams)
                + ") do not fit under one header; export its files one at a time");
    }

    private void write(Event event) throws IOException {
        final boolean isTrade = event.type() == TradeDecoder.TEMPLATE_ID;
        if (isTrade
                && !line.isEmpty()
                && event.time() == time
                && event.stream() == stream
                && event.as(trade).size().mantissa() > 0) {
            cells.append(line, event);
            end();
            return;
        }
        endQuote();
        time = event.time();
        stream = event.stream();
        switch (event.type()) {
            case QuoteDecoder.TEMPLATE_ID -> cells.append(begin(), event);
            case DepthDecoder.TEMPLATE_ID -> writeLevels(event);
            case TradeDecoder.TEMPLATE_ID -> {
                final boolean book = contents.contains(Content.DEPTH);
                begin().append(book ? ",trade" : contents.contains(Content.QUOTES) ? ",,,," : "");
                cells.append(line, event).append(book ? ",false" : "");
                end();
            }
            case BarDecoder.TEMPLATE_ID, RowDecoder.TEMPLATE_ID -> {
                cells.append(begin(), event);
                end();
            }
            default -> {}
        }
    }

    /** Only a snapshot's first level is marked, so that two snapshots of one instant stay apart. */
    private void writeLevels(Event event) throws IOException {
        boolean clears = event.as(depth).snapshot() == Bool.TRUE;
        for (DepthDecoder.LevelsDecoder level : depth.levels()) {
            CsvValues.append(begin(), level);
            line.append(',').append(clears);
            clears = false;
            end();
        }
    }

    private void endQuote() throws IOException {
        if (!line.isEmpty()) {
            line.append(contents.contains(Content.TRADES) ? ",," : "");
            end();
        }
    }

    private StringBuilder begin() {
        return line.append(Times.format(time));
    }

    private void end() throws IOException {
        out.append(line.append(lineEnds.get(stream)));
        line.setLength(0);
    }
}
