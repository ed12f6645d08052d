package io.reprise.data;

import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.time.Times;
import io.reprise.data.spi.Dataset;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Small files, and what comes of reading them. */
final class SampleFiles {
    private SampleFiles() {}

    /** In the text, | stands for a line end. */
    static Path write(Path file, String text) {
        try {
            Files.createDirectories(file.getParent());
            return Files.writeString(file, text.replace('|', '\n') + "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static String export(Path file, ReadOptions options) {
        final StringBuilder out = new StringBuilder();
        try {
            MarketData.file(file, options).export(out, note -> {});
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return out.toString();
    }

    static List<String> notes(Path file, ReadOptions options) {
        final List<String> notes = new ArrayList<>();
        final Source source = Dataset.of(MarketData.file(file, options)).source(notes::add);
        RecordLines.of(source, Times.EARLIEST);
        RecordLines.of(source, Times.EARLIEST);
        return notes.stream()
                .map(note -> note.replace(file.getParent() + File.separator, ""))
                .toList();
    }

    /** A bar a minute from 2024-01-01T00:01, whose volume is its number. */
    static String minute(int number) {
        return Times.format(Times.parseFrom("2024-01-01") + number * 60L * Times.SECOND) + ",10.5,11.25,9.75,10.25,"
                + number;
    }

    static Path minutes(Path file, IntStream numbers) {
        return write(
                file,
                numbers.mapToObj(SampleFiles::minute)
                        .collect(Collectors.joining("|", "time,open,high,low,close,volume|", "")));
    }
}
