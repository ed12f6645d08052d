package io.reprise.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.time.Times;
import io.reprise.data.spi.Dataset;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** However a file was saved, it gives what the clean one gives. */
class FileFormatsTest {
    private static final String CLEAN = """
            Date,Open,High,Low,Close,Volume
            2024-01-12,1200.5,1300,1100.25,1250,1500000
            2024-01-15,1250,1260.75,1240,1245.5,2000
            """;
    private static final List<String> BARS = List.of(
            "X 2024-01-12T00:00:00Z 2024-01-12T23:59:59Z 1200.5 1300 1100.25 1250 1500000",
            "X 2024-01-15T00:00:00Z 2024-01-15T23:59:59Z 1250 1260.75 1240 1245.5 2000");

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void shouldReadUnicodeWithOrWithoutAMark(String charset) throws IOException {
        for (String mark : List.of("", "\uFEFF")) {
            for (String end : List.of("\n", "\r\n", "\r")) {
                assertThat(read("X.csv", (mark + CLEAN.replace("\n", end)).getBytes(charset)))
                        .isEqualTo(BARS);
            }
        }
    }

    @Test
    void shouldReadALegacyCodePage() throws IOException {
        final String text =
                "Datum;Eröffnung;Hoch;Tief;Schluss;Volumen\n12.01.2024;1.200,5\u00a0€;1300;1100,25;1250;1,5M\n"
                        + "15. Januar 2024;1250;1\u00a0260,75;1240;1245,50;2K\n16.01.2024;;;;;";

        assertThat(read("X.csv", text.getBytes("windows-1252"))).isEqualTo(BARS);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Prices, daily||Exported,2024-02-01|DATE , open,HIGH,Low,Close,Vol.|,USD,USD,USD,USD,|2024-01-12, 1200.5,1300,1100.25,1250,1.5M||,,,,,|20240115,1250,1260.75,1240,1245.5,2.0E+3|Total,1,2,3,4,5|Source: us",
                "\"Volume\",\"Close\",\"Low\",\"High\",\"Open\",\"Date\"|\"2,000\",\"$1,245.50\",\"1,240\",\"1,260.75\",\"1,250\",\"Jan 15, 2024\"|\"1,500,000\",\"US$ 1,250\",\"1,100.25\",\"1,300\",\"1,200.5\",\"Fri, January 12th 2024\"",
                "1/12/2024\t1200.5\t1300\t1100.25\t1250\t1500000|1/15/2024\t1250\t1260.75\t1240\t1245.5\t2000",
                "Date  Open High Low Close Volume|12-Jan-24  1200.5 1300 1100.25 1250 1500000 |15-Jan-24 1250 1260.75 1240 1245.5 2000",
                "t,o,h,l,c,v,|1705017600000,1200.5,1300,1100.25,1250,1500000,|1705276800000,1250,1260.75,1240,1245.5,2000,",
                "Date,Note,Open,High,Low,Close,Volume|45303,\"a, \"\"b\"\"|c\",1200.5,1300,1100.25,1250,1500000|45304,,null,null,null,null,null|45306,,１２５０,1260.75,1240,1245.5,2000",
                ",X.Open,X.High,X.Low,X.Close,X.Volume|2024-01-12 16:00,1200.5,1300,1100.25,1250,1500000|# note|,X.Open,X.High,X.Low,X.Close,X.Volume|2024-01-15 4:00 PM,1250,1260.75,1240,1245.5,2000|2024-01-15 16:00,1250.0,1260.75,1240,1245.5,2000"
            })
    void shouldReadWhatPeopleAndProgramsWrite(String text) {
        assertThat(RecordLines.of(MarketData.file(SampleFiles.write(folder.resolve("X.csv"), text))))
                .isEqualTo(BARS);
    }

    @Test
    void shouldReadArchivesAndNoticeOneCutShort() throws IOException {
        final ByteArrayOutputStream gzip = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(gzip)) {
            out.write(CLEAN.getBytes(UTF_8));
        }
        final ByteArrayOutputStream zip = new ByteArrayOutputStream();
        try (ZipOutputStream out = new ZipOutputStream(zip)) {
            for (String name : List.of("in/prices.csv", "in/prices.txt", "__MACOSX/._prices.csv")) {
                out.putNextEntry(new ZipEntry(name));
                out.write((name.equals("in/prices.csv") ? CLEAN : "junk").getBytes(UTF_8));
            }
        }

        assertThat(read("X.csv.gz", gzip.toByteArray())).isEqualTo(BARS);
        assertThat(read("X.zip", zip.toByteArray())).isEqualTo(BARS);
        assertThatThrownBy(() -> read("X.gz", Arrays.copyOf(gzip.toByteArray(), gzip.size() - 9)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("cut short");
    }

    @Test
    void shouldNoticeAChangedDigitInAZipArchive() throws IOException {
        final ByteArrayOutputStream zip = new ByteArrayOutputStream();
        try (ZipOutputStream out = new ZipOutputStream(zip)) {
            out.setLevel(Deflater.NO_COMPRESSION);
            out.putNextEntry(new ZipEntry("X.csv"));
            out.write(CLEAN.getBytes(UTF_8));
        }
        final byte[] changed =
                zip.toString(ISO_8859_1).replace("1260.75", "1260.76").getBytes(ISO_8859_1);

        assertThat(read("X.zip", zip.toByteArray())).isEqualTo(BARS);
        assertThatThrownBy(() -> read("X.zip", changed)).hasMessageContaining("the archive is damaged");
    }

    @Test
    void shouldJoinAFoldersPiecesAndKeepItsSymbolsApart() {
        SampleFiles.minutes(folder.resolve("X-1m-2024-02.csv"), IntStream.of(3, 4));
        SampleFiles.minutes(folder.resolve("X-1m-2024-01.csv"), IntStream.of(1, 2, 3));
        SampleFiles.minutes(folder.resolve("deeper/2002.csv"), IntStream.of(1, 2));
        SampleFiles.write(folder.resolve("README.txt"), "words");

        assertThat(RecordLines.of(MarketData.file(folder)))
                .extracting(line -> line.replaceAll(" .* ", " "))
                .containsExactly("X-1m 1", "2002 1", "X-1m 2", "2002 2", "X-1m 3", "X-1m 4");
        assertThat(RecordLines.of(MarketData.file(folder).as("2002"))).hasSize(2);
        assertThat(RecordLines.of(MarketData.file(folder).as("ALL")))
                .hasSize(4)
                .allMatch(line -> line.startsWith("ALL "));
    }

    @Test
    void shouldSplitSeveralSymbolsWhetherStackedOrSideBySide() {
        final Path stacked = SampleFiles.write(
                folder.resolve("a.csv"),
                "ticker,date,open,high,low,close|A,2024-01-02,1,1,1,1|A,2024-01-03,2,2,2,2|B,2024-01-03,3,3,3,3");
        final Path wide = SampleFiles.write(
                folder.resolve("b.csv"),
                "Price,Close,Close,High,High,Low,Low,Open,Open|Ticker,A,B,A,B,A,B,A,B|Date,,,,,,,,"
                        + "|2024-01-02,1,,1,,1,,1,|2024-01-03,2,3,2,3,2,3,2,3");

        assertThat(RecordLines.of(MarketData.file(stacked)))
                .isEqualTo(RecordLines.of(MarketData.file(wide)))
                .extracting(line -> line.replaceAll(" .*Z", ""))
                .containsExactly("A 1 1 1 1 -", "A 2 2 2 2 -", "B 3 3 3 3 -");
        assertThat(RecordLines.of(MarketData.file(stacked).as("B"))).hasSize(1);
        assertThatThrownBy(() -> RecordLines.of(MarketData.file(stacked).as("C")))
                .hasMessageContaining("A, B");
    }

    @Test
    void shouldReadALongFileInEitherOrderAndSortItWhenAskedToBeThorough() {
        final int count = 120_000;
        final List<Integer> shuffled =
                new ArrayList<>(IntStream.rangeClosed(1, count).boxed().toList());
        Collections.shuffle(shuffled.subList(20_000, count), new Random(1));
        final Path forward = SampleFiles.minutes(folder.resolve("a.csv"), IntStream.rangeClosed(1, count));
        final Path backward = SampleFiles.minutes(
                folder.resolve("b.csv"), IntStream.range(0, count).map(i -> count - i));
        final Path mixed =
                SampleFiles.minutes(folder.resolve("c.csv"), shuffled.stream().mapToInt(i -> i));
        final long late = Times.parseFrom("2024-03-24");

        assertThat(RecordLines.of(Dataset.of(MarketData.file(backward).as("X")).source(note -> {}), late))
                .hasSize(481)
                .isEqualTo(RecordLines.of(
                        Dataset.of(MarketData.file(forward).as("X")).source(note -> {}), late));
        assertThat(SampleFiles.export(mixed, ReadOptions.defaults())
                        .equals(SampleFiles.export(forward, ReadOptions.defaults())))
                .isTrue();
        assertThatThrownBy(
                        () -> RecordLines.of(Dataset.of(MarketData.file(mixed)).source(note -> {}), late))
                .hasMessageMatching(".*c.csv:200\\d\\d: .*data import.*");
    }

    @Test
    void shouldKeepEqualTicksInTheOrderThatTheyHappened() {
        final Path file = SampleFiles.write(
                folder.resolve("X.csv"),
                "time,price,size|2024-01-02 10:00:01,3,1|2024-01-02 10:00:00,2,1|2024-01-02 10:00:00,1,1|2024-01-02 10:00:00,1,1");

        assertThat(RecordLines.of(MarketData.file(file)))
                .extracting(line -> line.replaceAll(".*trade ", ""))
                .containsExactly("1 1", "1 1", "2 1", "3 1");
    }

    @Test
    void shouldAllocateNothingForEachRecord() {
        final var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        final String rows = IntStream.range(0, 60_000)
                .mapToObj(i -> "\"Jan 2, 2024 " + i / 3600 + ":" + i / 60 % 60 + ":" + i % 60
                        + "\",\"$1,200.5\",1300,1100,1250,1.5K")
                .collect(Collectors.joining("|", "time,open,high,low,close,volume|", ""));
        for (Path file : List.of(
                SampleFiles.write(folder.resolve("a.csv"), rows),
                SampleFiles.minutes(folder.resolve("b.csv"), IntStream.range(0, 60_000)))) {
            try (Cursor cursor =
                    Dataset.of(MarketData.file(file)).source(note -> {}).open(Times.EARLIEST)) {
                int count = cursor.next() == null ? 0 : 1;
                final long before = threads.getCurrentThreadAllocatedBytes();
                while (count < 59_000 && cursor.next() != null) {
                    count++;
                }
                assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(count);
                assertThat(count).isEqualTo(59_000);
            }
        }
    }

    private List<String> read(String name, byte[] bytes) throws IOException {
        return RecordLines.of(MarketData.file(Files.write(folder.resolve(name), bytes)));
    }
}
