package io.reprise.report.internal.progress;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;

class RowExtentTest {
    @Test
    void shouldGiveTheChecksumOfBothPartsTogether() {
        final Random random = new Random(1);
        for (int round = 0; round < 200; round++) {
            final byte[] bytes = new byte[random.nextInt(1 << round % 18)];
            random.nextBytes(bytes);
            final int cut = random.nextInt(bytes.length + 1);
            assertThat(of(bytes, 0, cut).plus(of(bytes, cut, bytes.length))).isEqualTo(of(bytes, 0, bytes.length));
        }
    }

    private static RowExtent of(byte[] bytes, int from, int to) {
        final CRC32C crc = new CRC32C();
        crc.update(bytes, from, to - from);
        return new RowExtent(to - from, (int) crc.getValue());
    }
}
