package io.reprise.simulator.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Transcripts worked out by hand from the trading rules, each played as written and mirrored. See {@link VenueScript}. */
class ScenarioTest {
    @TestFactory
    Stream<DynamicTest> shouldFillOnBars() throws IOException {
        return scenarios("bars.txt");
    }

    @TestFactory
    Stream<DynamicTest> shouldKeepLinkedOrdersInStep() throws IOException {
        return scenarios("links.txt");
    }

    @TestFactory
    Stream<DynamicTest> shouldFillOnTicks() throws IOException {
        return scenarios("ticks.txt");
    }

    @TestFactory
    Stream<DynamicTest> shouldFillOnTheCloseOfTheSameDay() throws IOException {
        return scenarios("closes.txt");
    }

    @TestFactory
    Stream<DynamicTest> shouldNotFillBeyondThePosition() throws IOException {
        return scenarios("positions.txt");
    }

    private static Stream<DynamicTest> scenarios(String file) throws IOException {
        try (InputStream in = ScenarioTest.class.getResourceAsStream(file)) {
            return Arrays.stream(new String(in.readAllBytes(), UTF_8).split("\n\n", -1))
                    .map(text -> text.lines().toList())
                    // A ban on shorts has no mirror image.
                    .flatMap(lines -> lines.get(1).contains("allowShort")
                            ? Stream.of(scenario(lines, false))
                            : Stream.of(scenario(lines, false), scenario(lines, true)));
        }
    }

    private static DynamicTest scenario(List<String> lines, boolean mirrored) {
        final String name = lines.get(0) + (mirrored ? ", mirrored" : "");
        final List<String> expected = lines.subList(1, lines.size());
        return DynamicTest.dynamicTest(
                name,
                () -> assertThat(new VenueScript(mirrored, VenueDriver.venue("{}")).play(expected))
                        .as(name)
                        .containsExactlyElementsOf(expected));
    }
}
