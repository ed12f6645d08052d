package io.reprise.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The directions between modules, the three kinds of package, and what keeps the processor a pure function of its inputs. */
class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.reprise");

    private static final Path ROOT = Path.of(System.getProperty("reprise.root"));

    /** Captures the module of a name in an internal package. */
    private static final Pattern INTERNAL = Pattern.compile("io\\.reprise\\.(\\w+)\\.internal\\b");

    private static final String[] PROCESSOR = {
        "io.reprise.api..",
        "io.reprise.core.internal.dispatch..",
        "io.reprise.core.internal.instrument..",
        "io.reprise.core.internal.order..",
        "io.reprise.core.internal.schedule..",
        "io.reprise.core.internal.series..",
        "io.reprise.core.spi.engine..",
        "io.reprise.core.spi.ledger..",
        "io.reprise.core.spi.math..",
        "io.reprise.core.spi.time..",
        "io.reprise.simulator..",
        "io.reprise.examples.."
    };

    /** Where the map is sorted or linked, or what is taken from it is sorted at once. */
    private static final String ORDERED =
            ".*\\.(Json(Text)?\\..*|StreamSeries\\..*|(Timers.deadlines|Processor.onStop|Arguments.asked|OrderStore.retained|OrderStore.of)\\(.*)";

    /** The functions of {@code Math} whose results may differ between JVMs. */
    private static final String INEXACT = "a?(sin|cos|tan)h?|atan2|exp|expm1|log|log10|log1p|pow|cbrt|hypot|random";

    @ParameterizedTest
    @CsvSource({
        "codecs, ''",
        "api, codecs core",
        "core, codecs api",
        "journal, codecs core api",
        "data, codecs core api",
        "report, codecs core api",
        "examples, api",
        "loader, codecs core api",
        "simulator, codecs core api",
        "replay, codecs core api journal loader",
        "backtest, codecs core api journal loader data replay report simulator",
        "live, codecs core api journal loader data replay report simulator",
        "fix, codecs core api data live",
        "cli, codecs core api journal loader data replay report backtest live fix"
    })
    void shouldUseOnlyTheModulesBelowIt(String module, String allowed) {
        Set<String> mayUse = Set.of((module + " " + allowed).strip().split(" ", -1));

        noClasses()
                .that()
                .resideInAPackage("io.reprise." + module + "..")
                .should()
                .dependOnClassesThat(DescribedPredicate.describe(
                        "lie in another module than " + mayUse,
                        type -> type.getPackageName().startsWith("io.reprise.")
                                && !mayUse.contains(type.getPackageName().split("\\.", -1)[2])))
                .check(PRODUCT);
    }

    /** It reads the sources, so as to cover tests, and the modules that are built after this one. */
    @Test
    void shouldUseNoInternalPackageOfAnotherModule() throws IOException {
        List<String> uses = new ArrayList<>();
        for (Path file : sources()) {
            Files.readAllLines(file).stream()
                    .filter(line -> !line.strip().startsWith("\""))
                    .flatMap(line -> INTERNAL.matcher(line).results())
                    .filter(use -> !use.group(1).equals(moduleOf(file)))
                    .forEach(use -> uses.add(ROOT.relativize(file) + " uses " + use.group()));
        }
        assertThat(uses).isEmpty();
    }

    @Test
    void shouldShowNoInternalTypeInAnSpi() {
        List<String> signatures = PRODUCT.stream()
                .filter(type -> type.getPackageName().matches(".*\\.spi\\b.*")
                        && type.getModifiers().contains(JavaModifier.PUBLIC))
                .map(JavaClass::reflect)
                .flatMap(type -> Stream.of(
                                Stream.of(type.getMethods()).map(Method::toGenericString),
                                Stream.of(type.getConstructors()).map(Constructor::toGenericString),
                                Stream.of(type.getFields()).map(Field::toGenericString))
                        .flatMap(each -> each))
                .toList();
        assertThat(signatures).isNotEmpty().noneMatch(INTERNAL.asPredicate());
    }

    /** The command line's classes and the generated codecs are no part of the API. */
    @Test
    void shouldHaveOnlyPublicSpiAndInternalPackages() throws IOException {
        String api = Files.readString(ROOT.resolve("api.txt"));
        assertThat(PRODUCT.stream().map(JavaClass::getPackageName).distinct())
                .allMatch(name -> name.matches("io\\.reprise\\.(cli|codecs|\\w+\\.(spi|internal)(\\..+)?)")
                        || Pattern.compile("(?m)^" + name + "\\.[A-Z]")
                                .matcher(api)
                                .find());
    }

    @Test
    void shouldKeepEachFileInTheModuleOfItsPackage() throws IOException {
        assertThat(sources())
                .filteredOn(file -> !moduleOf(file).equals("dist"))
                .allSatisfy(file -> assertThat(file)
                        .content()
                        .containsPattern(
                                "package io\\.reprise\\." + moduleOf(file).replace("core", "(core|api)") + "\\b"));
    }

    @Test
    void shouldGiveNoTwoClassesOneName() throws IOException {
        assertThat(sources().stream().map(file -> file.getFileName().toString()))
                .filteredOn(name -> !name.equals("package-info.java"))
                .doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @CsvSource({
        "net.openhft.chronicle.., io.reprise.journal..",
        "com.lmax.., io.reprise.core.spi.engine",
        "quickfix.., io.reprise.fix..",
        "picocli.., io.reprise.cli"
    })
    void shouldKeepALibraryInOnePackage(String library, String owner) {
        noClasses()
                .that()
                .resideOutsideOfPackage(owner)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(library)
                .check(PRODUCT);
    }

    @Test
    void shouldKeepClocksThreadsFilesAndChanceOutOfTheProcessor() {
        noClasses()
                .that()
                .resideInAnyPackage(PROCESSOR)
                .should()
                .accessTargetWhere(named(
                        "java.lang.System.(currentTimeMillis|nanoTime|identityHashCode|getenv|getProperty)\\(.*",
                        "java.time.\\w+.(now|systemDefault)\\(.*",
                        "java.time.Clock\\..*",
                        "java.lang.Thread\\..*",
                        "java.util.concurrent.(Executor|ForkJoin|CompletableFuture|ThreadLocalRandom).*",
                        ".*\\.parallel(Stream)?\\(\\)",
                        "java.util.Random.<init>\\(\\)",
                        "java.(nio.file|nio.channels|net|lang.ref)\\..*",
                        "java.io.(File|RandomAccess).*",
                        "java.util.(Weak|Identity)HashMap\\..*",
                        "java.util.Locale.getDefault\\(.*",
                        "java.lang.Math.(" + INEXACT + ")\\(.*"))
                .check(PRODUCT);
    }

    /** Bytecode shows only the declared type, so these packages hold no hash set, and never walk a plain map. */
    @Test
    void shouldWalkNoUnorderedCollectionInTheProcessor() {
        noClasses()
                .that()
                .resideInAnyPackage(PROCESSOR)
                .should()
                .accessTargetWhere(named(
                                "java.util.(HashSet.<init>|Set.of|Set.copyOf|stream.Collectors.(toSet|toMap|groupingBy))\\(.*",
                                "(java.util.(Map|HashMap)|org.agrona.collections.\\w+Hash(Map|Set)).(keySet|values|entrySet|forEach\\w*|iterator)\\(.*")
                        .and(DescribedPredicate.describe(
                                "outside the places that keep or restore an order",
                                access -> !access.getOrigin().getFullName().matches(ORDERED))))
                .check(PRODUCT);
    }

    @Test
    void shouldDeclareNullnessForEveryPackage() {
        assertThat(PRODUCT.stream()
                        .map(type -> type.getPackage())
                        .distinct()
                        .filter(found -> !found.getName().equals("io.reprise.codecs")
                                && !found.isAnnotatedWith(NullMarked.class)))
                .isEmpty();
    }

    private static List<Path> sources() throws IOException {
        try (Stream<Path> files = Files.walk(ROOT)) {
            return files.filter(file -> ROOT.relativize(file)
                            .toString()
                            .replace('\\', '/')
                            .matches("(venues/)?\\w+/src/\\w+/java/.*\\.java"))
                    .toList();
        }
    }

    private static String moduleOf(Path source) {
        Path path = ROOT.relativize(source);
        return path.getName(path.startsWith("venues") ? 1 : 0).toString();
    }

    private static DescribedPredicate<JavaAccess<?>> named(String... patterns) {
        Pattern any = Pattern.compile(String.join("|", patterns));
        return DescribedPredicate.describe(
                "matches " + any,
                access -> any.matcher(access.getTarget().getFullName()).matches());
    }
}
