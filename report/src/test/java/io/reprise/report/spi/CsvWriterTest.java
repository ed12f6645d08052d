package io.reprise.report.spi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.core.spi.math.Exact;
import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class CsvWriterTest {
    @Test
    void shouldWriteNumbersTimesAndTextAsTheJdkDoes() {
        final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        final CsvWriter csv = new CsvWriter(bytes, "a,b,c");
        final StringBuilder expected = new StringBuilder("a,b,c\n");
        final Random random = new Random(1);
        long time = 0;
        for (int i = 0; i < 50_000; i++) {
            final long unit = Exact.pow10(random.nextInt(11));
            final long number = (random.nextLong() >> random.nextInt(64)) / unit * unit;
            final int decimals = random.nextInt(17);
            final String text = "é".repeat(i % 5000 == 0 ? 70_000 : random.nextInt(60));
            time = i % 3 == 0 ? random.nextLong() / 2 / unit * unit : time + unit;
            csv.decimal(number, decimals).time(time).text(text).end();
            expected.append(
                    BigDecimal.valueOf(number, decimals).stripTrailingZeros().toPlainString());
            expected.append(',')
                    .append(Instant.ofEpochSecond(0, time))
                    .append(',')
                    .append(text)
                    .append('\n');
        }
        csv.flush();
        assertThat(Arrays.mismatch(bytes.toByteArray(), expected.toString().getBytes(UTF_8)))
                .isEqualTo(-1);
    }
}
