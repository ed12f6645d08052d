package io.reprise.replay;

import io.reprise.api.Json;
import io.reprise.data.DataBuilder;
import io.reprise.data.MarketData;
import io.reprise.journal.Journal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;

/** Small markets and strategies, and the records of a run. */
final class Runs {
    private Runs() {}

    /** A bar a day from 2024-01-01, each flat at its price. */
    static MarketData days(String symbol, double... prices) {
        final DataBuilder.Bars bars = MarketData.bars(symbol, Duration.ofDays(1));
        for (int i = 0; i < prices.length; i++) {
            bars.add(LocalDate.of(2024, 1, 1).plusDays(i).toString(), prices[i], prices[i], prices[i], prices[i], 1000);
        }
        return bars.build();
    }

    /** Compiles a strategy whose members begin on line 3 of {@code Mine.java}. */
    static StrategyCode source(Path folder, String members) throws IOException {
        final Path file = Files.writeString(
                folder.resolve("Mine.java"),
                "import io.reprise.api.*; import java.util.*; import java.time.*;\npublic class Mine extends Strategy {\n"
                        + members + "}\n");
        return StrategyCode.find(file.toString());
    }

    static List<Json> records(Path run, String type) {
        final List<Json> records = new ArrayList<>();
        Journal.of(run).read(record -> !record.get("type").asText().equals(type) || records.add(record));
        return records;
    }
}
