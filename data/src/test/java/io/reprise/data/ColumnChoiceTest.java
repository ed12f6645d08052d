package io.reprise.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which column is taken for what, where there is a choice. In a text, | stands for a line end. */
class ColumnChoiceTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
            Date,Timestamp,Price,Size|2024-01-02,2024-01-02 09:30:00,1,2|2024-01-02,2024-01-02 09:30:01,1,2 ~ 09:30:00
            Date,Time,Price,Size|2024-01-02,1704187800,1,2|2024-01-02,1704187801,1,2 ~ 09:30:00
            Date,Time,Price,Size|2024-01-02,0.395833333,1,2|2024-01-02,0.5,1,2 ~ 09:30:00
            Date;Time;Price;Size|45293;0,395833333;1;2|45293;0,5;1;2 ~ 09:30:00
            DATE,EX,TIME_M,PRICE,SIZE|20240102,N,9:30:00,1,2|20240102,N,9:30:01,1,2 ~ 09:30:00
            Date,Code,UpdateTime,Price,Size|20240102,A,09:30:00,1,2|20240102,A,09:30:01,1,2 ~ 09:30:00
            time,price,size|45293.395833333,1,2|45293.395844907,1,2 ~ 09:30:00
            time,price,size|45293.375,1,2|45293.5,1,2 ~ 09:00:00
            Time (Etc/GMT+5),price,size|2024-01-02 04:30,1,2 ~ 09:30:00
            trade_id,price,size,created_time|451234567,1,2,1704187800000 ~ 09:30:00
            time,price,size|"1,704,187,800,000",1,2 ~ 09:30:00
            time;price;size|1.704.187.800;1;2 ~ 09:30:00
            Time (UTC+8),price,size|2024-01-02 17:30,1,2 ~ 09:30:00
            Time (UTC +05:30),price,size|2024-01-02 15:00,1,2 ~ 09:30:00
            Date,Time (GMT-5),price,size|2024-01-02,04:30,1,2 ~ 09:30:00
            Date,Timestamp,Price,Size|2024-01-02,2025-06-01 09:30:00,1,2|2024-01-02,2025-06-01 09:30:01,1,2 ~ 23:59:59
            """)
    void shouldFindTheTimeOfDay(String text, String time) {
        assertThat(records(text).get(0)).isEqualTo("X 2024-01-02T" + time + "Z trade 1 2");
    }

    @ParameterizedTest
    @CsvSource({"start", "begin", "time_period_start", "timeOpen", "open_timestamp"})
    void shouldNotShowABarAtTheTimeThatItsHeaderCallsItsStart(String name) {
        assertThat(records(name + ",open,high,low,close|2024-01-02 10:00,2,3,1,2|2024-01-02 11:00,2,3,1,2"))
                .first()
                .isEqualTo("X 2024-01-02T10:00:00Z 2024-01-02T11:00:00Z 2 3 1 2 -");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
            HH:mm dd/MM/yyyy ~ 09:30 02/01/2024 ~ 2024-01-02T09:30:00Z
            %H:%M %d/%m/%Y ~ 09:30 02/01/2024 ~ 2024-01-02T09:30:00Z
            yyyyMM ~ 201003 ~ 2010-03-01T23:59:59Z
            yyMMdd ~ 201003 ~ 2020-10-03T23:59:59Z
            """)
    void shouldObeyTheDateFormat(String format, String written, String time) {
        final ReadOptions options = ReadOptions.defaults().withDateFormat(format);

        assertThat(RecordLines.of(MarketData.file(file("Date,Load,Wind|" + written + ",5,6"), options)))
                .containsExactly("X " + time + " row 5 6");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
            Date,Open,High,Low,Close,quote_volume,base_volume|2024-01-02,2,4,1,3,15,5 ~ 2 4 1 3 5
            Date,Open,High,Low,Close,Volume USD,Volume BTC|2024-01-02,2,4,1,3,15,5 ~ 2 4 1 3 5
            Date,Open,High,Low,Price,Close Price,TOTTRDQTY|2024-01-02,2,4,1,2.5,3,5 ~ 2 4 1 3 5
            Dates,PX_OPEN,PX_HIGH,PX_LOW,PX_LAST,PX_VOLUME|2024-01-02,2,4,1,3,5 ~ 2 4 1 3 5
            日期,开盘价,最高价,最低价,收盘价,成交量|2024-01-02,2,4,1,3,5 ~ 2 4 1 3 5
            Date,Open,High,Low,Close,Stock|2024-01-02,2,4,1,3,7.5|2024-01-03,2,4,1,3,8.5 ~ 2 4 1 3 -
            Date,ISIN,Open,High,Low,Close|2024-01-02,US1,2,4,1,3|2024-01-03,,2,4,1,3 ~ 2 4 1 3 -
            DATE,TIME,BID,OFR,BIDSIZ,OFRSIZ|20240102,9:30:00,1,2,3,4 ~ quote 1 2 3 4
            time,BID,BIDSIZ,ASK,ASKSIZ|1704189600,1,3,2,4 ~ quote 1 2 3 4
            time,priceBid,priceAsk,sizeBid,sizeAsk|1704189600,1,2,3,4 ~ quote 1 2 3 4
            time,type,price,size|1704189600,bid,3,5|1704189601,ask,3,5 ~ trade 3 5
            time,price,amount,volume|1704189600,3,15,5 ~ trade 3 5
            """)
    void shouldTakeTheRightPricesAndSize(String text, String values) {
        assertThat(records(text).get(0)).startsWith("X ").endsWith("Z " + values);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
            time,asset,bid,ask|1704189600,A,1,2|1704189601,B,8,9
            Date-Time,#RIC,Price,Volume|2024-01-02T10:00:00Z,A,1,2|2024-01-02T10:00:01Z,B,8,9
            instrument_name,time,price,size|A,1704189600,1,2|B,1704189601,8,9
            Date,Stock,Open,High,Low,Close|2024-01-02,A,2,3,1,2|2024-01-02,B,8,9,7,8
            ,Close,Close,High,High,Low,Low,Open,Open|,A,B,A,B,A,B,A,B|Date,,,,,,,,|2024-01-02,2,8,3,9,1,7,2,8
            """)
    void shouldKeepSymbolsApart(String text) {
        assertThat(records(text)).extracting(line -> line.substring(0, 2)).containsExactly("A ", "B ");
    }

    @ParameterizedTest
    @CsvSource({
        "A/2024.csv, B/2024.csv, A, B",
        "A/quotes.csv, B/quotes.csv, A, B",
        "symbol=A/year=2024/01.csv, symbol=B/year=2024/01.csv, A, B",
        "ES=F/2024.csv, NQ=F/2024.csv, ES=F, NQ=F",
        "MAR/2024.csv, MAY/2024.csv, MAR, MAY",
        "Mar/01.csv, May/01.csv, all, all",
        "2024/MAR/01.csv, 2024/MAY/01.csv, all, all",
        "QUOTES/2024.csv, TRADES/2024.csv, all, all",
        "2023/A.csv, 2024/A.csv, A, A",
        "old/A.csv, new/A.csv, A, A"
    })
    void shouldTellFilesApartByTheirFolders(String first, String second, String firstSymbol, String secondSymbol) {
        final Path all = folder.resolve("all");
        SampleFiles.write(all.resolve(first), "time,bid,ask|1704189600,1,2");
        SampleFiles.write(all.resolve(second), "time,bid,ask|1704189601,8,9");

        assertThat(RecordLines.of(MarketData.file(all)))
                .containsExactly(
                        firstSymbol + " 2024-01-02T10:00:00Z quote 1 2 - -",
                        secondSymbol + " 2024-01-02T10:00:01Z quote 8 9 - -");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
            Date,Open,High,Low,Last,Settle|2024-01-02,2,4,1,3,2 ~ the close is from the column Last
            Date,Open,High,Low,Close,Volume ETH,Volume BTC|2024-01-02,2,4,1,3,5,6 ~ the volume is from the column Volume ETH
            Date,Open,High,Low,Close,Volume (000s)|2024-01-02,2,4,1,3,5 ~ Volume (000s) is used as written
            Date,Open,High,Low,Close|2024-01-02,110'165,110'200,110'100,110'125 ~ is read as a thousands mark
            Date,Open,High,Low,Close|2024-01-02,2,4,1,3|2024-01-03,0,0,0,0 ~ X.csv:3: kept 1 bar with an open, high and low of 0
            Date,Time,Milliseconds,Bid,Ask|2024-01-02,10:00:00,250,1,2 ~ Milliseconds is not added to the times
            time,LastPrice,Volume,Bid,Ask|1704189600,1,900,1,2 ~ Volume is read as the size of a trade in each row
            time,side,price,size|1704189600,buy,1,2|1704189601,buy,1,0 ~ read as trades, though some have a size of 0
            time,side,level,price,size|1704189600,bid,1,2,2|1704189600,bid,2,1,2 ~ the column level is not used
            time,symbol,bid,ask|1704189600,BTC,1,2|1704189601,btc,1,2 ~ "BTC" and "btc" are read as two symbols
            """)
    void shouldSayWhatMayBeMeantOtherwise(String text, String note) {
        assertThat(SampleFiles.notes(file(text), ReadOptions.defaults())).anyMatch(said -> said.contains(note));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
            Date,Time,Bid,Ask|2024-01-02,09.30.00,1,2|2024-01-02,09.30.01,1,2 ~ X.csv:2: "09.30.00" in the column Time
            Date,Time,Bid,Ask|2024-01-02,1899-12-30 09:30,1,2|2024-01-02,1899-12-30 09:31,1,2 ~ is not a time of day
            time,price,size|34200.004,1,2|34200.025,1,2 ~ X.csv:2: "34200.004" could be seconds after midnight
            time,price,size|34200.004241176,1,2|34200.025551909,1,2 ~ could be seconds after midnight
            time,price,size|3600.25,1,2|3601.5,1,2 ~ could be seconds after midnight
            time,price,size|34200,1,2|34200,1,3|34201,1,2 ~ could be seconds after midnight
            time,open,high,low,close|34200,2,3,1,2|34260,2,3,1,2|34320,2,3,1,2 ~ could be seconds after midnight
            date,time,price,size|20240102,34200.004,1,2|20240102,34200.025,1,2 ~ is not a time of day
            date,time,price,size|20240102,93000123,1,2|20240102,93000456,1,2 ~ is not a time of day
            time,EventType,price,size|1704189600,QUOTE BID,1,2|1704189601,TRADE,1,2 ~ marks some of its prices as quotes
            time,level,bid,ask|1704189600,1,10,11|1704189600,2,9,12 ~ it has a row for each level
            trade_id,price,size|451234567,1,2 ~ no column holds dates or times
            "Date,Open,High,Low,Close"|"2024-01-02,2,3,1,2" ~ each whole line is in quotes
            """)
    void shouldRefuseWhatItWouldMisread(String text, String problem) {
        assertThatThrownBy(() -> records(text)).hasMessageContaining(problem);
    }

    @ParameterizedTest
    @CsvSource({"Timestamp, 2024-01-03 06:00:0", "TimeOfHigh, 10:31:0", "UpdateTime, 16:00:0"})
    void shouldKeepTheDateOfDailyBarsOfSeveralSymbols(String name, String time) {
        assertThat(records("Date,Symbol,Open,High,Low,Close," + name + "|2024-01-02,A,2,3,1,2," + time + "1"
                        + "|2024-01-02,B,2,3,1,2," + time + "2"))
                .first()
                .isEqualTo("A 2024-01-02T00:00:00Z 2024-01-02T23:59:59Z 2 3 1 2 -");
    }

    @Test
    void shouldReadSnapAndSetAsChangesToABook() {
        final String rows = "|1704189600,b,snap,10,1|1704189600,a,snap,11,1|1704189601,a,set,11,0";
        final List<String> flagged = records(
                "time,side,snapshot,price,qty" + rows.replace("snap", "true").replace("set", "false"));

        assertThat(records("time,side,update_type,price,qty" + rows)).hasSize(2).isEqualTo(flagged);
    }

    private List<String> records(String text) {
        return RecordLines.of(MarketData.file(file(text)));
    }

    private Path file(String text) {
        return SampleFiles.write(folder.resolve("X.csv"), text);
    }
}
