package io.reprise.live.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.codecs.HeaderEncoder;
import io.reprise.codecs.QuoteEncoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.RecordFlags;
import io.reprise.live.internal.feed.LiveMessages;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FramedConnectionTest {
    @Test
    void shouldBelieveNeitherAPeersFlagsNorItsNewerVersion(@TempDir Path folder) throws IOException {
        Event quote = LiveMessages.withoutFields(new QuoteEncoder()).copy();
        new HeaderEncoder().wrap(quote.buffer(), 0).version(0xFF70);
        Path sent = Files.write(folder.resolve("frames"), quote.buffer().byteArray());

        try (FramedConnection connection = new FramedConnection(Files.newByteChannel(sent), 0)) {
            Event frame = connection.read(0);

            assertThat(frame.flags()).isEqualTo(RecordFlags.NONE);
            assertThat(frame.version()).isEqualTo(HeaderEncoder.SCHEMA_VERSION);
        }
    }
}
