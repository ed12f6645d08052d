package io.reprise.live.spi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Json;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.data.MarketData;
import io.reprise.data.spi.Dataset;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SimulatedExchangeTest {
    @TempDir
    Path folder;

    private int closed;

    @Test
    void shouldCloseItsDataWhenItsStreamsAreRefused() {
        assertThatThrownBy(() -> openIn(folder)).isInstanceOf(BadInputException.class);
        assertThat(closed).isEqualTo(1);
    }

    @Test
    void shouldCloseItsDataWhenItCannotWriteItsFills() {
        assertThatThrownBy(() -> openIn(folder.resolve("missing"))).isInstanceOf(UncheckedIOException.class);
        assertThat(closed).isEqualTo(1);
    }

    private void openIn(Path out) {
        Config config = Config.parse(Json.parse("{}"));
        new SimulatedExchange(
                        new ServerSettings(new RefusedSource(), config, 0, 0, false, "", 1, out, line -> {}),
                        event -> {})
                .close();
    }

    /** Has records, but its streams are refused. */
    private final class RefusedSource implements Source {
        @Override
        public List<StreamInfo> streams() {
            throw new BadInputException("refused");
        }

        @Override
        public Cursor open(long from) {
            Cursor records =
                    Dataset.of(MarketData.synthetic(1, 10)).source(note -> {}).open(from);
            return new Cursor() {
                @Override
                public Event next() {
                    return records.next();
                }

                @Override
                public void close() {
                    closed++;
                    records.close();
                }
            };
        }
    }
}
