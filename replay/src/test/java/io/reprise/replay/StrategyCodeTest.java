package io.reprise.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.core.BadInputException;
import io.reprise.data.MarketData;
import io.reprise.loader.spi.StarterFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A user's own code runs, and its run replays after that code has changed or gone. */
class StrategyCodeTest {
    private static final String MINE = """
            package com.acme;
            import io.reprise.api.*;
            public class Mine extends Strategy {
                @Override protected void onNext() { if (first()) instrument(0).buy(Sizes.size()); }
            }
            """;

    private static final String SIZES =
            "package com.acme; public class Sizes { public static int size() { return 7; } }";

    @TempDir
    Path folder;

    @Test
    void shouldKeepASourceFileAndTheNeighboursThatItUses() throws IOException {
        Path mine = Files.writeString(
                folder.resolve("Mine.java"),
                "\uFEFF" + MINE.replace("\n", "\r\n"),
                java.nio.charset.StandardCharsets.UTF_16LE);
        Path sizes = Files.writeString(folder.resolve("Sizes.java"), SIZES);
        Files.writeString(folder.resolve("Unrelated.java"), "oops");

        Path run = runAndRemove(StrategyCode.find(mine.toString()), mine, sizes);

        assertThat(run.resolve("strategy").toFile().list()).containsExactlyInAnyOrder("Mine.java", "Sizes.java");
        Files.writeString(run.resolve("strategy/Sizes.java"), SIZES.replace('7', '8'));
        assertThatThrownBy(Replay.of(run)::run)
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("hash is not the journal's");
    }

    @Test
    void shouldKeepClassesFromAFolder() throws IOException {
        Path classes = compile();

        Path run = runAndRemove(
                StrategyCode.find("com.acme.Mine", List.of(classes)),
                classes.resolve("com/acme/Mine.class"),
                classes.resolve("com/acme/Sizes.class"));

        assertThat(run.resolve("strategy/classes/com/acme/Sizes.class")).exists();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void shouldKeepAJarForAClassOrASourceFile(boolean source) throws IOException {
        Path classes = compile();
        Path jar = folder.resolve("my lib.jar");
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
            for (String name : List.of("com/acme/Mine.class", "com/acme/Sizes.class")) {
                out.putNextEntry(new JarEntry(name));
                Files.copy(classes.resolve(name), out);
            }
        }
        Files.delete(folder.resolve("Sizes.java"));

        Path run = runAndRemove(
                StrategyCode.find(source ? folder.resolve("Mine.java").toString() : "com.acme.Mine", List.of(jar)),
                jar,
                folder.resolve("Mine.java"));

        assertThat(run.resolve("strategy/lib")).isNotEmptyDirectory();
    }

    @Test
    void shouldSayWhatIsWrongAndWhere() throws IOException {
        Path broken = Files.writeString(
                folder.resolve("Broken.java"),
                "import io.reprise.api.*;\npublic class Broken extends Strategy {\nvoid f() { buy(1); }\n}");
        Path plain = Files.writeString(folder.resolve("Plain.java"), "class Plain {}");

        assertThatThrownBy(() -> StrategyCode.find(broken.toString()))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("Broken.java:3: cannot find symbol");
        assertThatThrownBy(() -> StrategyCode.find(plain.toString())).hasMessageContaining("no class that extends");
        assertThatThrownBy(() -> StrategyCode.find("Absent.java")).hasMessageContaining("no such file");
        assertThatThrownBy(() -> StrategyCode.find("sma-crass")).hasMessageContaining("sma-cross, manual");
        assertThatThrownBy(() -> StrategyCode.find("java.lang.String")).hasMessageContaining("does not extend");
    }

    @Test
    void shouldWriteAStarterThatTradesAsTheBuiltInDoes() {
        Path file = StarterFile.write(folder.resolve("my-idea"));

        assertThat(digest(StrategyCode.find(file.toString()))).isEqualTo(digest(StrategyCode.find("sma-cross")));
        assertThat(file).hasFileName("MyIdea.java");
        assertThatThrownBy(() -> StarterFile.write(folder.resolve("MyIdea"))).hasMessageContaining("already exists");
        assertThatThrownBy(() -> StarterFile.write(folder.resolve("2fast"))).hasMessageContaining("letters and digits");
    }

    @Test
    void shouldFindNothingToWarnOfInTheBuiltInStrategies() {
        assertThat(StrategyCode.builtIns())
                .isNotEmpty()
                .allSatisfy(name -> assertThat(StrategyCode.find(name).determinismWarnings())
                        .isEmpty());
    }

    private String digest(StrategyCode code) {
        return new SimulatedRun(code, folder.resolve(code.name()), MarketData.synthetic(1, 400))
                .run()
                .digest();
    }

    private Path runAndRemove(StrategyCode code, Path... originals) throws IOException {
        SimulatedRun.Result result = new SimulatedRun(code, folder.resolve("run"), MarketData.synthetic(1, 5)).run();
        for (Path original : originals) {
            Files.delete(original);
        }
        ReplayResult replay = Replay.of(result.folder()).run();

        assertThat(result.position()).isEqualByComparingTo("7");
        assertThat(replay.isIdentical()).isTrue();
        assertThat(replay.changes()).isEmpty();
        return result.folder();
    }

    private Path compile() throws IOException {
        Path classes = Files.createDirectory(folder.resolve("my classes"));
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(
                                null,
                                null,
                                null,
                                "-proc:none",
                                "-d",
                                classes.toString(),
                                Files.writeString(folder.resolve("Mine.java"), MINE)
                                        .toString(),
                                Files.writeString(folder.resolve("Sizes.java"), SIZES)
                                        .toString()))
                .isZero();
        return classes;
    }
}
