package io.reprise.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.time.Times;
import io.reprise.data.spi.Dataset;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DatabaseTest {
    @TempDir
    Path folder;

    private Path db;

    @BeforeEach
    void nameDatabase() {
        db = folder.resolve("db");
    }

    @Test
    void shouldAddOnlyWhatIsNewInWhateverOrderItComes() {
        assertThat(add(minutes(5, 9))).isEqualTo(5);
        assertThat(add(minutes(5, 9))).isZero();
        assertThat(add(minutes(8, 12))).isEqualTo(3);
        final Source earlier = Dataset.of(Database.open(db).table("X")).source(note -> {});
        assertThat(add(minutes(1, 6))).isEqualTo(4);

        assertThat(table()).isEqualTo(RecordLines.of(minutes(1, 12)));
        assertThat(RecordLines.of(earlier, Times.EARLIEST)).isEqualTo(RecordLines.of(minutes(5, 12)));
        assertThat(db.toFile().list()).containsExactlyInAnyOrder("X.table", "X.1.records", "import.lock");
    }

    @Test
    void shouldNeitherDoubleNorLoseEqualTicks() {
        final DataBuilder.Trades trades =
                MarketData.trades("X").add("2024-01-02T10:00", 1, 1).add("2024-01-02T10:00", 1, 1);
        add(trades.build());

        assertThat(add(trades.add("2024-01-02T10:00", 1, 1).build())).isEqualTo(1);
        assertThat(add(MarketData.quotes("X")
                        .add("2024-01-02T09:00", 1, 2, 3, 4)
                        .build()))
                .isEqualTo(1);
        assertThat(Database.open(db).describe("X").get("kind").asText()).isEqualTo("quotes+trades");
        assertThat(table()).hasSize(4);
    }

    @Test
    void shouldRefuseDataThatContradictsTheTable() {
        add(minutes(1, 3));
        final Duration minute = Duration.ofMinutes(1);

        assertThatThrownBy(() -> add(MarketData.bars("X", minute)
                        .add("2024-01-01T00:02", 1, 1, 1, 1, 1)
                        .build()))
                .hasMessageContaining(
                        "at 2024-01-01T00:02:00Z it has 10.5,11.25,9.75,10.25,2 where the new data has 1,1,1,1,1");
        assertThatThrownBy(() -> add(MarketData.bars("X", minute)
                        .add("2024-01-01T00:03:10", 1, 1, 1, 1, 1)
                        .build()))
                .hasMessageContaining("overlap");
        assertThatThrownBy(() -> add(MarketData.synthetic(1, 5).as("X"))).hasMessageContaining("1m long, not 1d");
        assertThat(table()).isEqualTo(RecordLines.of(minutes(1, 3)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"time", "open_time"})
    void shouldGiveOneOrTwoBarsTheLengthOfTheTables(String heading) {
        final List<String> times =
                List.of("04 15:40", "04 15:45", "04 15:50", "04 15:55", "05 09:30", "05 15:55", "08 09:30", "08 09:35");
        add(bars(heading, times.subList(0, 2)));

        assertThat(add(bars(heading, times.subList(2, 3)))).isEqualTo(1);
        assertThat(add(bars(heading, times.subList(3, 5)))).isEqualTo(2);
        assertThat(add(bars(heading, times.subList(5, 7)))).isEqualTo(2);
        assertThat(add(bars(heading, times.subList(7, 8)))).isEqualTo(1);
        assertThat(add(bars(heading, times.subList(7, 8)))).isZero();
        for (List<String> other :
                List.of(List.of("09"), List.of("09 16:00", "10 16:00"), List.of("09 10:00", "09 10:15", "09 10:30"))) {
            assertThatThrownBy(() -> add(bars(heading, other))).hasMessageContaining("its bars are 5m long");
        }
        assertThat(table()).isEqualTo(RecordLines.of(bars(heading, times)));
    }

    @Test
    void shouldSeekToAnyTime() {
        final MarketData market = MarketData.synthetic(3, 40_000).as("X");
        add(market);
        final Source table = Dataset.of(Database.open(db).table("X")).source(note -> {});
        final long start = Times.parseFrom("2005-01-03");

        for (int minute = 1; minute <= 40_000; minute += minute > 11_700 && minute < 11_850 ? 1 : 50) {
            try (Cursor cursor = table.open(start + minute * 60L * Times.SECOND)) {
                assertThat(cursor.next().time()).isEqualTo(start + minute * 60L * Times.SECOND);
            }
        }
        assertThat(RecordLines.of(table, Times.NEVER)).isEmpty();
    }

    @Test
    void shouldBeAsItWasAfterAnImportThatStopsPartWay() throws IOException {
        add(MarketData.synthetic(3, 21_000).as("X"));
        final byte[] head = Files.readAllBytes(db.resolve("X.table"));
        final long committed = Files.size(db.resolve("X.0.records"));
        add(MarketData.synthetic(3, 23_000).as("X"));

        // What a kill leaves: the old head, some of the new records, and perhaps part of a draft.
        Files.write(db.resolve("X.table"), head);
        Files.write(db.resolve("X.draft"), Arrays.copyOf(head, 20));
        try (RandomAccessFile records =
                new RandomAccessFile(db.resolve("X.0.records").toFile(), "rw")) {
            records.setLength(committed + 50_001);
        }

        assertThat(Database.open(db).table("X").inspect().get("rows").asInt()).isEqualTo(21_000);
        assertThat(add(MarketData.synthetic(3, 21_010).as("X"))).isEqualTo(10);
        assertThat(table().equals(RecordLines.of(MarketData.synthetic(3, 21_010).as("X"))))
                .isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"X.table", "X.0.records"})
    void shouldNoticeAChangeOrACutAtAnyByte(String name) throws IOException {
        add(minutes(1, 2));
        final byte[] whole = Files.readAllBytes(db.resolve(name));

        for (int at = 0; at < whole.length; at++) {
            final byte[] changed = whole.clone();
            changed[at] ^= 4;
            for (byte[] bytes : List.of(changed, Arrays.copyOf(whole, at))) {
                Files.write(db.resolve(name), bytes);
                assertThatThrownBy(this::table)
                        .isInstanceOf(BadInputException.class)
                        .hasMessageContaining(name);
            }
        }
    }

    @Test
    void shouldReadFormatOneAndRefuseANewerOneByName() throws IOException {
        Files.createDirectories(db);
        for (String name : List.of("X.table", "X.0.records")) {
            try (InputStream fixture = getClass().getResourceAsStream("table-1/" + name)) {
                Files.copy(fixture, db.resolve(name));
            }
        }
        assertThat(table()).containsExactly("X 2024-01-02T00:00:00Z 2024-01-02T23:59:59Z 100 101.5 99 100.25 1000");

        final byte[] head = Files.readAllBytes(db.resolve("X.table"));
        head[8] = 2;
        Files.write(db.resolve("X.table"), head);
        assertThatThrownBy(this::table).hasMessageContaining("table format 2");
    }

    @Test
    void shouldKeepAnyNameInsideTheFolder() {
        final List<String> names = List.of("..", "../up", "BTC/USD", "a b+c%20*", "日経");
        names.forEach(name -> Database.importInto(db, MarketData.synthetic(1, 2).as(name), note -> {}));

        assertThat(Database.open(db).tables()).isEqualTo(names);
        assertThat(folder.toFile().list()).containsExactly("db");
        assertThatThrownBy(() -> Database.open(db).table("Y"))
                .hasMessageContaining("its tables are .., ../up, BTC/USD");
    }

    private MarketData minutes(int first, int last) {
        return MarketData.file(SampleFiles.minutes(
                        folder.resolve(first + "-" + last + ".csv"), IntStream.rangeClosed(first, last)))
                .as("X");
    }

    private MarketData bars(String heading, List<String> times) {
        final StringBuilder text = new StringBuilder(heading + ",open,high,low,close");
        times.forEach(time -> text.append("|2024-01-").append(time).append(",2,3,1,2"));
        return MarketData.file(SampleFiles.write(folder.resolve("X.csv"), text.toString()));
    }

    private long add(MarketData data) {
        return Database.importInto(db, data, note -> {}).get("X");
    }

    private List<String> table() {
        return RecordLines.of(Database.open(db).table("X"));
    }
}
