package io.reprise.loader.internal.check;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.loader.spi.StrategyLoader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SideEffectCheckTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Files.writeString | Files.writeString(Path.of("x"), "y");
            new FileWriter | new FileWriter("x");
            new PrintWriter | new PrintWriter("x");
            File.delete | java.util.function.Predicate<File> p = File::delete;
            ProcessBuilder.start | new ProcessBuilder("x").start();
            """)
    void shouldNameTheCallAndItsLine(String call, String statement) throws IOException {
        assertThat(sideEffectOf(statement)).contains(call + " at Mine.java:3");
    }

    @Test
    void shouldPassPrinting() throws IOException {
        assertThat(sideEffectOf(
                        "System.out.println(1); new PrintWriter(new StringWriter()); new PrintWriter(System.err);"))
                .isEmpty();
    }

    private Optional<String> sideEffectOf(String statement) throws IOException {
        final Path file = Files.writeString(folder.resolve("Mine.java"), """
                import java.io.*; import java.nio.file.*;
                public class Mine extends io.reprise.api.Strategy { void a() throws IOException {
                %s
                }}""".formatted(statement));
        return StrategyLoader.source(file, List.of()).sideEffect();
    }
}
