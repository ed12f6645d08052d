package io.reprise.bench.longrun;

import io.reprise.codecs.QuoteDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import io.reprise.data.MarketData;
import io.reprise.data.ReadOptions;
import io.reprise.data.spi.Dataset;
import io.reprise.journal.spi.JournalFormat;
import io.reprise.live.Feed;
import io.reprise.live.Live;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What a file's quotes take in a live run's journal. Each is played once, as repeats would compress too well. They keep
 * the proportions of their gaps, because the times of their arrival are a large part of what is stored.
 */
public final class QuoteStorage {
    private static final int MAX_QUOTES = 50_000;
    private static final int MEAN_RATE = 2_000;

    private final List<Event> quotes = new ArrayList<>();
    private final List<String> symbols;

    /** @throws BadInputException if the file cannot be read, or has no quotes */
    public QuoteStorage(Path file) {
        final Source source = Dataset.of(MarketData.file(file, ReadOptions.defaults()))
                .source(note -> System.err.println("warning: " + note));
        try (Cursor records = source.open(Times.EARLIEST)) {
            for (Event next = records.next(); next != null && quotes.size() < MAX_QUOTES; next = records.next()) {
                if (next.type() == QuoteDecoder.TEMPLATE_ID) {
                    quotes.add(next.copy());
                }
            }
        }
        if (quotes.isEmpty()) {
            throw new BadInputException(
                    file + " has no quotes; give --quotes a file with a bid and an ask in each row");
        }
        symbols = source.streams().stream().map(StreamInfo::symbol).toList();
    }

    /** The whole journal counts, with its opening records, its orders and their reports. */
    public Map<String, Object> measure(Path folder) {
        final WatchedRun run = new WatchedRun(folder);
        run.run(symbols, feed -> {
            play(feed);
            run.awaitHandled(quotes.size());
        });
        final long plain = Footprint.lengthsIn(JournalFormat.directory(folder));
        // The quotes do not fill a segment. Going on closes it, and the run compresses it before it ends.
        Live.in(folder)
                .platform(new QuotePlatform(symbols, Feed::ended))
                .handleSignals(false)
                .reports(false)
                .onWarning(line -> {})
                .run();
        final long compressed = Footprint.lengthsIn(JournalFormat.directory(folder));

        final Map<String, Object> figures = new LinkedHashMap<>();
        figures.put("quotes", quotes.size());
        figures.put("plainBytesPerQuote", perQuote(plain));
        figures.put("bytesPerQuote", perQuote(compressed));
        return figures;
    }

    private void play(Feed feed) {
        final QuoteDecoder quote = new QuoteDecoder();
        final long first = quotes.get(0).time();
        final long span = Math.max(1, quotes.get(quotes.size() - 1).time() - first);
        final double scale = (double) quotes.size() * Times.SECOND / MEAN_RATE / span;
        final long start = System.nanoTime();
        for (Event event : quotes) {
            WatchedRun.sleepUntil(start + (long) ((event.time() - first) * scale));
            event.as(quote);
            feed.quote(
                    event.stream(),
                    event.sourceTime(),
                    Decimals.toDouble(quote.bid()),
                    Decimals.toDouble(quote.ask()),
                    Decimals.toDouble(quote.bidSize()),
                    Decimals.toDouble(quote.askSize()));
        }
    }

    private double perQuote(long bytes) {
        return Math.ceil(100.0 * bytes / quotes.size()) / 100;
    }
}
