package io.reprise.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Json;
import io.reprise.replay.StrategyCode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;

/** The status file, in each of its versions. */
class StatusTest extends SocketFixture {
    @Test
    void shouldShowEachTagWhole() {
        String longest = "€".repeat(200);
        String odd = "a \"b\"\n\u0000📈";
        RunningLive run = start(
                        run(),
                        new FaultInjectingPlatform(new PlainPlatform(true)),
                        live -> live.strategy(StrategyCode.find("manual")))
                .trading();

        run.send(Json.of(Map.of("do", "buy", "quantity", 1, "limit", 50, "takeProfit", 60, "tag", longest))
                        .toString())
                .send(Json.of(Map.of("do", "buy", "quantity", 1, "limit", 50, "tag", odd))
                        .toString())
                .send("{\"do\": \"buy\", \"quantity\": 1, \"limit\": 50}")
                .awaitStatus(status -> status.get("workingOrderCount").asLong() == 4);

        assertThat(run.status().get("workingOrders").elements())
                .extracting(order -> order.get("tag").asText())
                .containsExactly(longest, longest + ".target", odd, "");
    }

    @Test
    void shouldReadVersion1WhichHasNoTags() throws IOException {
        Json status = stored("status-1.gz");

        assertThat(status.get("positions").toString()).isEqualTo("{\"ACME\":50}");
        assertThat(status.get("workingOrders").toString())
                .isEqualTo("[{\"order\":2,\"symbol\":\"ACME\",\"side\":\"sell\",\"type\":\"limit\",\"accepted\":true,"
                        + "\"quantity\":10,\"filled\":0,\"limit\":120,\"stop\":null,\"tag\":null}]");
    }

    private Json stored(String name) throws IOException {
        try (InputStream in = new GZIPInputStream(StatusTest.class.getResourceAsStream("/" + name))) {
            Files.copy(in, folder.resolve("status"));
        }
        return Operator.of(folder).status();
    }
}
