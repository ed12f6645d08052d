package io.reprise.data;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.Bool;
import io.reprise.codecs.DecimalDecoder;
import io.reprise.codecs.DepthDecoder;
import io.reprise.codecs.DividendDecoder;
import io.reprise.codecs.QuoteDecoder;
import io.reprise.codecs.RowDecoder;
import io.reprise.codecs.SideCode;
import io.reprise.codecs.SplitDecoder;
import io.reprise.codecs.TradeDecoder;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import io.reprise.data.spi.Dataset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** Records as short lines of text, to compare whole lists of them. */
public final class RecordLines {
    private RecordLines() {}

    public static List<String> of(MarketData data) {
        return of(Dataset.of(data).source(note -> {}), Times.EARLIEST);
    }

    public static List<String> of(Source source, long from) {
        final List<String> lines = new ArrayList<>();
        final List<StreamInfo> streams = source.streams();
        try (Cursor cursor = source.open(from)) {
            for (Event event = cursor.next(); event != null; event = cursor.next()) {
                assertThat(event.sourceTime()).isEqualTo(event.time());
                lines.add(streams.get(event.stream()).symbol() + " " + describe(event));
            }
            assertThat(cursor.next()).isNull();
        }
        return lines;
    }

    private static String describe(Event event) {
        final String time = Times.format(event.time());
        final StringBuilder text = new StringBuilder(time);
        switch (event.type()) {
            case BarDecoder.TEMPLATE_ID -> {
                final BarDecoder bar = event.as(new BarDecoder());
                text.insert(0, Times.format(bar.start()) + " ");
                text.append(numbers(bar.open(), bar.high(), bar.low(), bar.close(), bar.volume()));
            }
            case QuoteDecoder.TEMPLATE_ID -> {
                final QuoteDecoder quote = event.as(new QuoteDecoder());
                text.append(" quote").append(numbers(quote.bid(), quote.ask(), quote.bidSize(), quote.askSize()));
            }
            case TradeDecoder.TEMPLATE_ID -> {
                final TradeDecoder trade = event.as(new TradeDecoder());
                text.append(" trade").append(numbers(trade.price(), trade.size()));
                text.append(trade.aggressor() == SideCode.UNKNOWN ? "" : " " + trade.aggressor());
            }
            case DepthDecoder.TEMPLATE_ID -> {
                final DepthDecoder depth = event.as(new DepthDecoder());
                text.append(depth.snapshot() == Bool.TRUE ? " snapshot" : " depth");
                depth.levels().forEach(l -> text.append(" ").append(l.side()).append(numbers(l.price(), l.size())));
            }
            case RowDecoder.TEMPLATE_ID -> {
                text.append(" row");
                event.as(new RowDecoder()).cells().forEach(cell -> text.append(numbers(cell.value())));
            }
            case SplitDecoder.TEMPLATE_ID -> {
                final SplitDecoder split = event.as(new SplitDecoder());
                text.append(" split ").append(split.newShares()).append(":").append(split.oldShares());
            }
            default ->
                text.append(" dividend")
                        .append(numbers(event.as(new DividendDecoder()).amount()));
        }
        return text.toString();
    }

    private static String numbers(DecimalDecoder... values) {
        return Arrays.stream(values)
                .map(Decimals::toDecimal)
                .map(value -> value == null ? " -" : " " + value.toPlainString())
                .collect(Collectors.joining());
    }
}
