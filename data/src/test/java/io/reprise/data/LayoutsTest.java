package io.reprise.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.core.BadInputException;
import io.reprise.data.spi.Dataset;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What times stand for, what columns hold, and what is said or refused. In a text, | stands for a line end. */
class LayoutsTest {
    private static final String HEADER = "Date,Open,High,Low,Close,Volume|";
    private static final ReadOptions NEW_YORK = ReadOptions.defaults().withZone(ZoneId.of("America/New_York"));

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '>', textBlock = """
            2024-01-02 09:35|2024-01-02 09:40|2024-01-02 09:50 > 2024-01-02T09:30:00Z 2024-01-02T09:35:00Z
            2024-01-02 00:00:00-05:00|2024-01-03 00:00:00-05:00 > 2024-01-02T05:00:00Z 2024-01-03T04:59:59Z
            2024-01-01|2024-01-08|2024-01-15 > 2024-01-01T00:00:00Z 2024-01-07T23:59:59Z
            2024-01-05|2024-01-12|2024-01-19 > 2023-12-30T00:00:00Z 2024-01-05T23:59:59Z
            2024-02-01|2024-03-01|2024-04-01 > 2024-02-01T00:00:00Z 2024-02-29T23:59:59Z
            2024-03-28|2024-04-30|2024-05-31 > 2024-03-01T00:00:00Z 2024-03-28T23:59:59Z
            2023Q4|2024Q1|2024Q2 > 2023-10-01T00:00:00Z 2023-12-31T23:59:59Z
            -86400|0|86400 > 1969-12-31T00:00:00Z 1969-12-31T23:59:59Z
            -86400000|0|86400000 > 1969-12-31T00:00:00Z 1969-12-31T23:59:59Z
            -315619200000|-315532800000 > 1960-01-01T00:00:00Z 1960-01-01T23:59:59Z
            1704188100000000|1704188160000000 > 2024-01-02T09:34:00Z 2024-01-02T09:35:00Z
            1704188100000000000|1704188160000000000 > 2024-01-02T09:34:00Z 2024-01-02T09:35:00Z
            202401020935|202401020936 > 2024-01-02T09:34:00Z 2024-01-02T09:35:00Z
            20240102 09:35:00 US/Eastern|20240102 09:36:00 US/Eastern > 2024-01-02T14:34:00Z 2024-01-02T14:35:00Z
            2024-07-02 09:35 America/New_York|2024-07-02 09:36 America/New_York > 2024-07-02T13:34:00Z 2024-07-02T13:35:00Z
            12/01/24|15/01/24|16/01/24 > 2024-01-12T00:00:00Z 2024-01-12T23:59:59Z
            24-01-12|24-01-15|24-01-16 > 2024-01-12T00:00:00Z 2024-01-12T23:59:59Z
            02.01.2024 11:35:00.000 GMT+0200|13.01.2024 11:35:00.000 GMT+0200 > 2024-01-01T22:00:00Z 2024-01-02T21:59:59Z
            """)
    void shouldGiveTheFirstBarItsStartAndEndAndExportIt(String times, String expected) {
        final Path file = bars(times);
        final String export = SampleFiles.export(file, ReadOptions.defaults());

        assertThat(RecordLines.of(MarketData.file(file)).get(0)).isEqualTo("X " + expected + " 2 3 1 2 5");
        assertThat(SampleFiles.export(SampleFiles.write(file, export), ReadOptions.defaults()))
                .isEqualTo(export);
    }

    @Test
    void shouldTellTheTwoReadingsOfARepeatedHourApart() {
        final List<String> hours = List.of(
                "2024-11-03 00:30",
                "2024-11-03 01:00",
                "2024-11-03 01:30",
                "2024-11-03 01:00",
                "2024-11-03 01:30",
                "2024-11-03 02:00");
        final List<String> reversed = new ArrayList<>(hours);
        Collections.reverse(reversed);

        for (List<String> order : List.of(hours, reversed)) {
            assertThat(RecordLines.of(MarketData.file(bars(String.join("|", order)), NEW_YORK)))
                    .extracting(line -> line.substring(34, 39))
                    .containsExactly("04:30", "05:00", "05:30", "06:00", "06:30", "07:00");
        }
    }

    @ParameterizedTest
    @CsvSource({"2024-11-03 01:30 US/Eastern", "2024-03-10 02:30 US/Eastern", "2024-01-02 09:30 US/Nowhere"})
    void shouldRefuseATimeThatItsZoneCannotPlace(String time) {
        final Path file = bars("2024-01-01 09:30 US/Eastern|2024-01-01 09:31 US/Eastern|" + time);

        assertThatThrownBy(() -> RecordLines.of(MarketData.file(file))).hasMessageContaining("X.csv:4");
    }

    @Test
    void shouldReadNoSizeAtAPriceOfZeroAsAnEmptySide() {
        final Path file = SampleFiles.write(
                folder.resolve("X.csv"),
                "time,bid,ask,bidSize,askSize|2024-01-02 10:00:00Z,99,0.00,5,0|2024-01-02 10:00:01Z,0,0,0,0"
                        + "|2024-01-02 10:00:02Z,0,1,5,0");

        assertThat(RecordLines.of(MarketData.file(file)))
                .containsExactly("X 2024-01-02T10:00:00Z quote 99 - 5 0", "X 2024-01-02T10:00:02Z quote 0 1 5 0");
        assertThat(SampleFiles.notes(file, ReadOptions.defaults()))
                .containsExactly("X.csv:3: skipped 1 row with no values", "X.csv:2: read 1 quote with an empty side");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
            Date,Hour,Load|2024-01-02,9,5|2024-01-02,10,6 ~ 2024-01-02T09:00:00Z
            Date,Time,Load|2024-01-02,23,5|2024-01-03,0,6 ~ 2024-01-02T23:00:00Z
            Date,Time,Load|2024-01-02,9,5|2024-01-02,10,6 ~ 2024-01-02T00:09:00Z
            time,Load|1.7041881e+12,5|1.70418816e+12,6 ~ 2024-01-02T09:35:00Z
            """)
    void shouldReadShortNumbersAsTheTimesThatTheyAre(String text, String first) {
        assertThat(RecordLines.of(MarketData.file(SampleFiles.write(folder.resolve("X.csv"), text))))
                .first()
                .isEqualTo("X " + first + " row 5");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
            time,Load|1.70415E+12,5|1.70424E+12,6|1.70433E+12,7 ~ a spreadsheet has rounded its times
            Year,Month,Day,Load|2024,1,2,5|2024,1,3,6 ~ its date is spread over several columns
            Date,Hour,Minute,Load|2024-01-02,9,30,5|2024-01-02,10,0,6 ~ its time of day is spread over several columns
            """)
    void shouldRefuseTimesThatItCanReadOnlyInPart(String text, String problem) {
        final Path file = SampleFiles.write(folder.resolve("X.csv"), text);

        assertThatThrownBy(() -> RecordLines.of(MarketData.file(file))).hasMessageContaining(problem);
    }

    @Test
    void shouldEndAStartStampedBarNoLaterThanTheNextBegins() {
        final String times = IntStream.range(10, 22)
                .mapToObj(hour -> "2024-01-02 " + hour + ":00|")
                .collect(Collectors.joining());
        final List<String> bars = RecordLines.of(
                MarketData.file(bars(times + "2024-01-02 21:30"), NEW_YORK.withStamp(ReadOptions.Stamp.START)));

        assertThat(bars.get(0)).startsWith("X 2024-01-02T15:00:00Z 2024-01-02T16:00:00Z");
        assertThat(bars.get(11)).startsWith("X 2024-01-03T02:00:00Z 2024-01-03T02:30:00Z");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
            20240102 100000250,1.1,1.1002,0 ~ 2024-01-02T15:00:00.250Z quote 1.1 1.1002 - -
            20240102 100000 1230000;50.25;50;50.25;3 ~ 2024-01-02T10:00:00.123Z quote 50 50.25 - -|2024-01-02T10:00:00.123Z trade 50.25 3
            7,17.8,5.5,97.9,1704189600000,True,True ~ 2024-01-02T10:00:00Z trade 17.8 5.5 SELL
            1704189600.25,42000.1,0.5 ~ 2024-01-02T10:00:00.250Z trade 42000.1 0.5
            <DATE>,<TIME>,<BID>,<ASK>,<LAST>,<VOLUME>,<FLAGS>|2024.01.02,10:00:00,1,3,,,6|2024.01.02,10:00:01,2,,,,2 ~ 2024-01-02T10:00:00Z quote 1 3 - -|2024-01-02T10:00:01Z quote 2 3 - -
            timestamp,asks[0].price,asks[0].amount,bids[0].price,bids[0].amount,asks[1].price,asks[1].amount,bids[1].price,bids[1].amount|1704189600,11,1,10,2,12,3,, ~ 2024-01-02T10:00:00Z snapshot BUY 10 2 SELL 11 1 SELL 12 3
            time,is_snapshot,side,price,amount|1704189600,true,ask,11,1|1704189600,true,bid,10,2|1704189601,false,bid,10,0 ~ 2024-01-02T10:00:00Z snapshot SELL 11 1 BUY 10 2|2024-01-02T10:00:01Z depth BUY 10 0
            Date,Close,Volume|2024-01-02,(1.5),3 ~ 2024-01-02T23:59:59Z row -1.5 3
            Date,1,10,Comment|2024-01-02,4.5%,,calm ~ 2024-01-02T23:59:59Z row 4.5 -
            time,open,high,low,close,Volume|1704232800,2,3,1,2,5|1704319200,2,3,1,2,5 ~ 2024-01-03T00:00:00Z 2024-01-03T23:59:59Z 2 3 1 2 5|2024-01-04T00:00:00Z 2024-01-04T23:59:59Z 2 3 1 2 5
            """)
    void shouldRecogniseTheLayout(String text, String expected) {
        assertThat(RecordLines.of(MarketData.file(file(text))))
                .extracting(line -> line.substring(2))
                .containsExactly(expected.split("\\|", -1));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
            2024-01-02,2,3,1,2,5|2024-01-03,2,3,1,ten,5 ~ X.csv:3: "ten" in the column Close is not a number
            2024-01-02,2,3,1,2,5|2024-01-03,,3,1,2,5 ~ X.csv:3: "" in the column Open is not a number
            2024-01-02,2,3,1,2,5|2024-01-03,2,3,1,2M,5 ~ X.csv:3: "2M"
            2024-01-02,2,3,1,2,5|2024-01-03,2,3,1,2,-5 ~ X.csv:3: "-5" in the column Volume is negative
            2024-01-02,2.5,3,1,2,5|2024-01-03,2.5,3,1,"2,5",5 ~ X.csv:3: "2,5"
            2024-01-02,2,3,1,2,5|2024-01-02,7,8,6,7,5 ~ X.csv:3: this bar differs
            2024-01-02,2,3,1,2,5|2024-01-03,2,3,1,2,5|2024-01-02,7,8,6,7,5 ~ X.csv:4: this bar differs
            2024-01-02,2,3,1,2,5|2024-02-30,2,3,1,2,5 ~ X.csv:3: "2024-02-30" is not a date
            yesterday,2,3,1,2,5|2024-01-03,2,3,1,2,5 ~ X.csv:2: "yesterday" is not a date
            2024-01-02,2,3,1,2,5|some words|2024-01-03,2,3,1,2,5 ~ X.csv:3: "some words"
            2024-01-02,2,3,1,2,5|2024-01-03,2,3,1,2,5,000 ~ X.csv:3: the line has 7 cells where 6
            2024-01-02,2,3,1,2,5|2024-01-03,2,3,1 ~ X.csv:3: the line has 4 cells where 6
            2024-01-02,2,3,1,2,5|2024-01-03,2,3,1,"2,5 ~ X.csv:3: a quote is opened and never closed
            01/02/2024,2,3,1,2,5|01/03/2024,2,3,1,2,5 ~ X.csv: day and month could be either way round
            13/01/2024,2,3,1,2,5|01/14/2024,2,3,1,2,5 ~ X.csv:3: "01/14/2024" is not a date or time (day first)
            2024-01-02,null,null,null,null,null ~ X.csv: it has no rows
            """)
    void shouldRefuseByLine(String rows, String message) {
        assertThatThrownBy(
                        () -> Dataset.of(MarketData.file(file(HEADER + rows))).source(note -> {}))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void shouldRefuseALongLineWhereverItIs() {
        for (int before : new int[] {0, 1, 30_000}) {
            final String rows = IntStream.range(0, before)
                    .mapToObj(i -> SampleFiles.minute(i) + "|")
                    .collect(Collectors.joining());
            final Path file = file(HEADER + rows + "2030-01-02," + "9".repeat(300_000));

            assertThatThrownBy(() -> RecordLines.of(MarketData.file(file)))
                    .hasMessageContaining("X.csv:" + (before + 2) + ": the line is longer");
        }
    }

    @Test
    void shouldSettleDayAndMonthByADateFarDownTheFile() {
        final String early = IntStream.range(0, 600)
                .mapToObj(i -> "02/01/2024 " + i / 60 + ":" + i % 60 + "|")
                .collect(Collectors.joining());

        assertThat(RecordLines.of(MarketData.file(bars(early + "13/01/2024 0:00")))
                        .get(1))
                .contains("2024-01-02T00:01:00Z");
    }

    @Test
    void shouldObeyTheOptions() {
        final Path file = file("When;A;B;C;D;Close|01/02/2024;2,000;3,000;1,000;2,500;9");
        final ReadOptions dated = ReadOptions.defaults().withDateFormat("dd/MM/yyyy");
        final ReadOptions named = dated.withColumns(List.of("open=A", "high=b", "low=C", "close=D"));
        final String expected = "X 2024-02-01T00:00:00Z 2024-02-01T23:59:59Z 2 3 1 2.5 -";

        assertThatThrownBy(() -> RecordLines.of(MarketData.file(file, named))).hasMessageContaining("--decimal comma");
        assertThat(RecordLines.of(MarketData.file(file, named.withDecimalMark(','))))
                .containsExactly(expected);
        assertThat(RecordLines.of(MarketData.file(
                        file, dated.withDecimalMark(',').withColumns(List.of("date", "open", "high", "low", "close")))))
                .containsExactly(expected);
    }

    @Test
    void shouldSayEachThingOnce() {
        final Path file = file(HEADER + "2024-01-02,100,101,99,102,5|2024-01-03,null,null,null,null,null"
                + "|2024-01-05,51,52,50,51,5|2024-01-05,51,52,50,51,5");

        assertThat(RecordLines.of(MarketData.file(file)).get(0)).endsWith(" 100 102 99 102 5");
        assertThat(SampleFiles.notes(file, ReadOptions.defaults()))
                .extracting(note -> note.replaceAll(";.*", ""))
                .containsExactly(
                        "X.csv: daily bars end at 23:59:59 UTC (--zone)",
                        "X.csv:3: skipped 1 row with no values",
                        "X.csv:5: skipped 1 exact repeat",
                        "X.csv:2: widened the range of 1 bar to take in the open and the close",
                        "X.csv:4: found 1 jump like an unadjusted split");
    }

    @Test
    void shouldCountWhatALongFileSkipsOnceItIsRead() {
        final Path file = SampleFiles.minutes(
                folder.resolve("X.csv"), IntStream.concat(IntStream.range(0, 12_000), IntStream.of(11_999, 11_999)));

        assertThat(SampleFiles.notes(file, ReadOptions.defaults()))
                .containsExactly(
                        "X.csv: each time is taken as the end of its 1m bar (--stamp)",
                        "X.csv:12002: skipped 2 exact repeats (the first is here)");
    }

    @Test
    void shouldLeaveOutADeepLevelThatIsNoNumberButRefuseSuchATop() {
        final String header = "time,bid1,ask1,bidSize1,askSize1,bid2,ask2,bidSize2,askSize2|1704189600,";
        final Path file = file(header + "10,11,1,1,9,12,x,1");

        assertThat(RecordLines.of(MarketData.file(file)))
                .containsExactly("X 2024-01-02T10:00:00Z snapshot BUY 10 1 SELL 11 1 SELL 12 1");
        assertThat(SampleFiles.notes(file, ReadOptions.defaults()))
                .anyMatch(note -> note.startsWith("X.csv:2: left out 1 level"));
        assertThatThrownBy(() -> RecordLines.of(MarketData.file(file(header + "1 0,11,1,1,9,12,1,1"))))
                .hasMessageContaining("X.csv:2");
    }

    @Test
    void shouldScaleByTheAdjustedCloseOnlyWhenAsked() {
        final Path file = file(
                "Date,Open,High,Low,Close,Adj Close,Volume|2024-01-02,90,110,80,100,50,5|2024-01-03,50,52,49,51,51,7");
        final ReadOptions adjusted = ReadOptions.defaults().withAdjusted(true);

        assertThat(RecordLines.of(MarketData.file(file)).get(0)).endsWith(" 90 110 80 100 5");
        assertThat(SampleFiles.notes(file, ReadOptions.defaults())).anyMatch(note -> note.contains("unadjusted split"));
        assertThat(RecordLines.of(MarketData.file(file, adjusted)).get(0)).endsWith(" 45 55 40 50 5");
        assertThat(SampleFiles.notes(file, adjusted)).hasSize(1);
    }

    private Path bars(String times) {
        return file(HEADER + times.replace("|", ",2,3,1,2,5|") + ",2,3,1,2,5");
    }

    private Path file(String text) {
        return SampleFiles.write(folder.resolve("X.csv"), text);
    }
}
