package io.reprise.core.spi.event;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.codecs.FailureEncoder;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;

class DigestTest {
    @Test
    void shouldBeTheSha256OfEachTimeTypeAndBodyWhateverTheirLengths() {
        final Digest digest = new Digest();
        final MessageDigest expected = Digest.sha256();
        final EventWriter writer = new EventWriter();
        final Random random = new Random(1);
        for (int time = 0; time < 300; time++) {
            final String text = "x".repeat(random.nextInt(time % 50 == 0 ? 20_000 : 200));
            digest.add(writer.finish(
                    writer.begin(new FailureEncoder(), text.length()).exception(text), time));
            expected.update(ByteBuffer.allocate(15)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .putLong(time)
                    .putShort((short) 115)
                    .put((byte) 0)
                    .putInt(text.length())
                    .array());
            expected.update(text.getBytes(StandardCharsets.US_ASCII));
            if (time == 123) {
                assertThat(digest.hex()).hasSize(64);
            }
        }
        assertThat(digest.hex()).isEqualTo(HexFormat.of().formatHex(expected.digest()));
    }
}
