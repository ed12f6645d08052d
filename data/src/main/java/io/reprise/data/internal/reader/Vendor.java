package io.reprise.data.internal.reader;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Vendors' conventions that their files do not state. The manual's page on data gives the source of each fact. */
enum Vendor {
    PLAIN("plain", null, false, null),
    YAHOO("Yahoo Finance", null, false, null),
    YFINANCE("yfinance", null, true, null),
    NASDAQ("Nasdaq", null, false, DateForm.MDY),
    STOOQ("Stooq", null, false, null),
    INVESTING("Investing.com", null, false, null),
    METATRADER_4("MetaTrader 4", null, true, null),
    METATRADER_5("MetaTrader 5", null, true, null),
    HISTDATA("HistData", ZoneOffset.ofHours(-5), true, null),
    NINJATRADER("NinjaTrader or HistData", null, false, null),
    DUKASCOPY("Dukascopy", null, true, DateForm.DMY),
    TRADINGVIEW("TradingView", null, true, null),
    BINANCE("Binance", ZoneOffset.UTC, true, DateForm.ANY_EPOCH),
    KRAKEN("Kraken", ZoneOffset.UTC, true, null),
    TARDIS("Tardis", ZoneOffset.UTC, false, null),
    DATABENTO("Databento", ZoneOffset.UTC, true, null),
    ALPACA("Alpaca", null, true, null),
    TRUEFX("TrueFX", null, false, null),
    FRED("FRED", null, false, null);

    final String title;

    /** The zone of times that have no offset, if it is known. */
    final @Nullable ZoneId zone;

    final boolean stampsStart;

    /** The form of dates, for a file whose own dates are ambiguous. */
    final @Nullable DateForm dates;

    Vendor(String title, @Nullable ZoneId zone, boolean stampsStart, @Nullable DateForm dates) {
        this.title = title;
        this.zone = zone;
        this.stampsStart = stampsStart;
        this.dates = dates;
    }

    /** Recognises a vendor by the names in a header, in any order. */
    static Vendor of(FileSample sample, List<String> names) {
        final List<String> keys = names.stream().map(ColumnRole::key).toList();
        final Predicate<String> has = all -> keys.containsAll(List.of(all.split(" ")));
        final boolean tickers = sample.above.stream().anyMatch(sample::namesTickers);
        final boolean offsets = sample.mostly(keys.indexOf("datetime"), ".* .*[-+]\\d\\d:\\d\\d");
        final boolean zoned = names.stream().anyMatch(name -> name.matches("(?i)time \\(.+\\)"));
        final Map<Vendor, Boolean> signs = new LinkedHashMap<>();
        signs.put(DATABENTO, has.test("tsevent"));
        signs.put(TARDIS, has.test("exchange localtimestamp"));
        signs.put(BINANCE, has.test("opentime closetime") || has.test("isbuyermaker") || has.test("bestbidqty"));
        signs.put(STOOQ, has.test("ticker per openint"));
        signs.put(METATRADER_5, has.test("tickvol") || has.test("tickvolume spread") || has.test("bid ask last flags"));
        final boolean dottedTimes =
                dotted(sample, keys.indexOf("localtime")) || (zoned && dotted(sample, keys.indexOf("time")));
        signs.put(DUKASCOPY, has.test("gmttime") || dottedTimes);
        signs.put(NASDAQ, has.test("closelast"));
        signs.put(INVESTING, has.test("price vol change"));
        signs.put(ALPACA, has.test("timestamp tradecount vwap"));
        signs.put(YFINANCE, tickers || has.test("stocksplits") || has.test("datetime adjclose") || offsets);
        signs.put(YAHOO, has.test("date adjclose"));
        signs.put(TRADINGVIEW, isTradingView(sample, names));
        signs.put(
                FRED,
                has.test("observationdate")
                        || (names.size() == 2 && names.get(0).equals("DATE")));
        signs.values().removeIf(matches -> !matches);
        return signs.keySet().stream().findFirst().orElse(PLAIN);
    }

    private static boolean dotted(FileSample sample, int column) {
        return sample.mostly(column, "(\\d\\d\\.\\d\\d\\.\\d{4}|\\d{4}\\.\\d\\d\\.\\d\\d) .*");
    }

    /** Its five names are in lower case and those of indicators, volume among them, are not. */
    private static boolean isTradingView(FileSample sample, List<String> names) {
        return names.containsAll(List.of("time", "open", "high", "low", "close"))
                && !names.contains("volume")
                && sample.mostly(
                        names.indexOf("time"),
                        time -> time.matches("-?\\d{1,10}|.*T.*[-+]\\d\\d:\\d\\d") || names.contains("Volume"));
    }
}
