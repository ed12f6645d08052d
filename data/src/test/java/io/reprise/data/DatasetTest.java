package io.reprise.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.reprise.api.Json;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import io.reprise.data.spi.Dataset;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DatasetTest {
    private static final String DAILY = ": daily bars end at 23:59:59 UTC (--zone)";
    private static final String WIDENED = ":2: widened the range of 1 bar to take in the open and the close";

    private final List<String> notes = new ArrayList<>();

    @TempDir
    Path folder;

    @Test
    void shouldGroupANoteAboutWholeFilesAfterTheThirdButNeverOneAboutALine() {
        assumeFalse(folder.toString().contains(":"), "paths with a colon are not grouped");
        final List<MarketData> files =
                Stream.of("A", "B", "C", "D", "E").map(this::file).toList();

        Dataset.sources(files, note -> notes.add(note.replace(folder + File.separator, "")));

        assertThat(notes)
                .containsExactly(
                        "A" + DAILY,
                        "A" + WIDENED,
                        "B" + DAILY,
                        "B" + WIDENED,
                        "C" + DAILY,
                        "C" + WIDENED,
                        "D" + WIDENED,
                        "E" + WIDENED,
                        "D, E" + DAILY);
    }

    @Test
    void shouldKeepTheRecordsAndNotesOfDataThatItMakesUntradable() {
        final Source source = Dataset.untradable(file("A").as("rate")).source(notes::add);

        assertThat(source.streams()).extracting(StreamInfo::tradable).containsExactly(false);
        assertThat(RecordLines.of(source, Times.EARLIEST))
                .isEqualTo(RecordLines.of(file("A").as("rate")));
        assertThat(notes).containsExactly(folder.resolve("A") + DAILY, folder.resolve("A") + WIDENED);
    }

    @Test
    void shouldDescribeTheWholeAndEachSymbol() {
        final Path file = SampleFiles.write(
                folder.resolve("X.csv"), "time,symbol,bid,ask|1704189600,A,1,2|1704189601,B,1,2|1704189602,A,1,2");

        final Json whole = MarketData.file(file).inspect();

        assertThat(span(whole)).isEqualTo("3 2024-01-02T10:00:00Z 2024-01-02T10:00:02Z");
        assertThat(whole.get("symbols").elements())
                .extracting(DatasetTest::span)
                .containsExactly(
                        "2 2024-01-02T10:00:00Z 2024-01-02T10:00:02Z", "1 2024-01-02T10:00:01Z 2024-01-02T10:00:01Z");
    }

    private static String span(Json summary) {
        return summary.get("rows").asInt() + " " + summary.get("first").asText() + " "
                + summary.get("last").asText();
    }

    private MarketData file(String name) {
        return MarketData.file(SampleFiles.write(folder.resolve(name), "date,open,high,low,close|2024-01-02,2,3,1,9"));
    }
}
