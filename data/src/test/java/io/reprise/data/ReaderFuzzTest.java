package io.reprise.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.codecs.BarDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import io.reprise.data.spi.Dataset;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Any bytes give well-formed records or a refusal of one line. */
class ReaderFuzzTest {
    private static final String[] SEEDS = {
        "Date,Open,High,Low,Close,Adj Close,Volume\n2024-01-02,2,3,1,2,1.5,5\n2024-01-03,2.5,3,1,2,1.5,5\n2024-01-04,2,3,1,2,2,5\n",
        "\"Date\";\"Price\";\"Open\";\"High\";\"Low\";\"Vol.\"\r\n\"31.01.2024\";\"1.200,5\";\"2\";\"3\";\"1\";\"4,5M\"\r\n\"Jan 30, 2024\";1;2;3;1;4\r\n",
        "USD/JPY,20130101 22:00:00.295,86.655,86.728\nEUR/USD,20130101 22:02:35.907,1.1,1.1001\n",
        "ts_event,action,side,price,size,bid_px_00,ask_px_00,bid_px_01,ask_px_01,symbol\n1609099225061045683,T,B,3159500000,2,3159500000,9223372036854775807,1,2,A\n",
        "timestamp,is_snapshot,side,price,amount\n1585699200245000,true,ask,6421.5,1\n1585699200246000,false,bid,6420,0\n",
        "DATE,RATE\n1986-01-01,8.125\n1986-02-01,.\n1986-03-01,-1e-3\n1986-04-01,2\n1986-05-01,2\n",
        "2013.11.29,12:00,2,3,1,2,35\n2013.11.29,13:00,2,3,1,2,22\n",
        "Price,Close,Close,High,High,Low,Low,Open,Open\nTicker,A,B,A,B,A,B,A,B\nDatetime,,,,,,,,\n2024-01-02 09:30:00-05:00,1,,1,,1,,1,\n2024-01-02 09:35:00-05:00,2,3,2,3,2,3,2,3\n"
    };
    private static final String[] PIECES = {
        ",",
        ";",
        "\t",
        " ",
        "\"",
        "\n",
        "\r",
        "-",
        "+",
        ":",
        ".",
        "e99",
        "E-99",
        "0",
        "9999999999999999999999",
        "1678",
        "2261",
        "Z",
        "T",
        "null",
        "\0",
        "Q1",
        "PM",
        "(",
        "é",
        "=",
        "#"
    };

    @TempDir
    Path folder;

    @Test
    void shouldGiveRecordsOrAClearRefusal() throws IOException {
        final int tries = Integer.getInteger("reprise.fuzz", 3_000);
        int read = 0;
        for (int seed = 0; seed < tries; seed++) {
            final Random random = new Random(seed * 7919L);
            final byte[] bytes = mutated(random);
            final Path file = Files.write(folder.resolve("X.csv"), bytes);
            final ReadOptions options = random.nextInt(4) > 0
                    ? ReadOptions.defaults()
                    : ReadOptions.defaults()
                            .withAdjusted(true)
                            .withZone(ZoneId.of("America/Chicago"))
                            .withStamp(ReadOptions.Stamp.START);
            try {
                checkRecords(Dataset.of(MarketData.file(file, options))
                        .source(note -> assertThat(note).doesNotContain("\n")));
                SampleFiles.export(file, options);
                read++;
            } catch (BadInputException e) {
                assertThat(e.getMessage())
                        .as("seed " + seed)
                        .containsAnyOf("X.csv", "one header")
                        .doesNotContain("\n")
                        .hasSizeLessThan(600);
            } catch (RuntimeException | AssertionError e) {
                throw new AssertionError("seed " + seed + ": " + new String(bytes, UTF_8), e);
            }
        }
        assertThat(read).isBetween(tries / 10, tries * 9 / 10);
    }

    private static void checkRecords(Source source) {
        final long[] ends = new long[source.streams().size()];
        Arrays.fill(ends, Times.EARLIEST);
        long time = Times.EARLIEST;
        try (Cursor cursor = source.open(Times.EARLIEST)) {
            for (Event event = cursor.next(); event != null; event = cursor.next()) {
                assertThat(event.time()).isGreaterThanOrEqualTo(time);
                time = event.time();
                if (event.type() == BarDecoder.TEMPLATE_ID) {
                    final BarDecoder bar = event.as(new BarDecoder());
                    assertThat(bar.start()).isBetween(ends[event.stream()], time);
                    assertThat(Decimals.toDecimal(bar.open()))
                            .isBetween(Decimals.toDecimal(bar.low()), Decimals.toDecimal(bar.high()));
                    ends[event.stream()] = time;
                }
            }
        }
    }

    private static byte[] mutated(Random random) {
        final StringBuilder text = new StringBuilder(SEEDS[random.nextInt(SEEDS.length)]);
        for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
            final int at = random.nextInt(text.length() + 1);
            final int end = Math.min(text.length(), at + random.nextInt(random.nextBoolean() ? 2 : 30));
            switch (random.nextInt(4)) {
                case 0 -> text.delete(at, end);
                case 1 -> text.insert(random.nextInt(text.length() + 1), text.substring(at, end));
                case 2 -> text.replace(at, Math.min(end, at + 1), String.valueOf(random.nextInt(10)));
                default -> text.replace(at, Math.min(end, at + 4), PIECES[random.nextInt(PIECES.length)]);
            }
        }
        final byte[] bytes = text.toString().getBytes(UTF_8);
        if (random.nextInt(20) == 0) {
            random.nextBytes(bytes);
            final byte[][] magics = {{}, {0x1F, (byte) 0x8B, 8, 0}, {'P', 'K', 3, 4}, {-1, -2}};
            final byte[] magic = magics[random.nextInt(magics.length)];
            System.arraycopy(magic, 0, bytes, 0, Math.min(magic.length, bytes.length));
        }
        return bytes;
    }
}
