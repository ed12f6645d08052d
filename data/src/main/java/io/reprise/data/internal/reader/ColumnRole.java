package io.reprise.data.internal.reader;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What a column may hold, with the names that it goes by, best first. Names are compared as {@link #key}s. */
enum ColumnRole {
    /** Arrival time ranks above event time: files are in arrival order, and a strategy sees nothing sooner. */
    TIME(
            "localtimestamp tsrecv siptimestamp datetime gmttime localtime utctime timeutc opentime windowstart starttime date tradedate"
                    + " observationdate timestamp time tsevent transacttime transactiontime eventtime tradetime unix unixtime"
                    + " unixtimestamp epoch closetime endtime timestamputc datetimeutc dateutc dtyyyymmdd datum data fecha tarih"
                    + " дата 日期 日付 날짜 ts dt t day month period"),
    CLOCK("time timeofday tradetime zeit uhrzeit heure hora czas время 时间 hour"),
    SYMBOL("symbol ticker sym tickersymbol tradingsymbol symbolname symbolid symroot ric instrument instrumentname pair"
            + " currencypair tscode stockcode code contract 股票代码 证券代码 name asset stock security isin secid permno"),
    OPEN(
            "open o first eröffnung eröffn eröffnungskurs erster ouverture ouv apertura abertura otwarcie откр 开盘 开盘价 始値 시가"),
    HIGH("high h max hoch höchstkurs plushaut haut máximo máxima massimo najwyższy макс 最高 最高价 高値 고가"),
    LOW("low l min tief tiefstkurs plusbas bas mínimo mínima najniższy мин 最低 最低价 安値 저가"),
    CLOSE(
            "close closelast closeprice closingprice c last latest price lastprice settle schluss schlusskurs zuletzt clôture dernier cierre último"
                    + " fechamento chiusura zamknięcie цена 收盘 收盘价 終値 종가"),
    ADJUSTED("adjclose adjustedclose closeadj adjusted"),
    VOLUME(
            "volume vol v realvolume totalvolume basevolume volumebase stuecke stück volumen wolumen объём 成交量 出来高 거래량 sharestraded tottrdqty totaltradedquantity tickvol tickvolume"),
    BID("bid bidprice bidpx bestbid bestbidprice pricebid bp"),
    ASK("ask askprice askpx bestask bestaskprice priceask offer ofr ap"),
    BID_SIZE("bidsize bidsz bidsiz sizebid bidqty bidquantity bidamount bidvolume bidvol bestbidqty bestbidsize bs"),
    ASK_SIZE(
            "asksize asksz asksiz sizeask askqty askquantity askamount askvolume askvol bestaskqty bestasksize offersize ofrsiz as"),
    PRICE("price tradeprice px last lastprice"),
    SIZE("size tradesize lastsize qty quantity sz volume vol amount"),
    SIDE("side aggressor takerside direction"),
    BUYER_IS_MAKER("isbuyermaker buyerismaker"),
    SNAPSHOT("issnapshot snapshot"),
    ACTION("action");

    private static final Pattern EXTRAS = Pattern.compile("^\\d\\. |(?<=.)\\([^()]*\\)|(?<=.)\\[\\D[^\\[\\]]*]");
    private static final Pattern MARKS = Pattern.compile("[^\\p{L}\\p{N}]");
    private static final Set<String> KNOWN =
            Arrays.stream(values()).flatMap(role -> role.keys().stream()).collect(Collectors.toSet());

    private final String names;

    ColumnRole(String names) {
        this.names = " " + Normalizer.normalize(names, Normalizer.Form.NFD).replaceAll("\\p{M}", "") + " ";
    }

    /** A name in lower case, without accents, marks, a number in front, or units in brackets. */
    static String key(String name) {
        final String bare = EXTRAS.matcher(name.toLowerCase(Locale.ROOT)).replaceAll("");
        return MARKS.matcher(Normalizer.normalize(bare, Normalizer.Form.NFD)).replaceAll("");
    }

    static boolean isKnown(String key) {
        return KNOWN.contains(key);
    }

    List<String> keys() {
        return List.of(names.strip().split(" "));
    }

    boolean has(String key) {
        return !key.isEmpty() && names.contains(" " + key + " ");
    }
}
