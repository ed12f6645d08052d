package io.reprise.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The directions between modules, and what keeps the processor a pure function of its inputs. */
class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.reprise");

    private static final String[] PROCESSOR = {
        "io.reprise.api..",
        "io.reprise.core.internal..",
        "io.reprise.core.spi.engine..",
        "io.reprise.core.spi.ledger..",
        "io.reprise.core.spi.market..",
        "io.reprise.core.spi.math..",
        "io.reprise.core.spi.time..",
        "io.reprise.simulator..",
        "io.reprise.examples.."
    };

    /** Where the map is sorted or linked, or what is taken from it is sorted at once. */
    private static final String ORDERED =
            ".*\\.(Json(Text)?\\..*|StreamSeries\\..*|(Timers.deadlines|Processor.onStop|Arguments.asked|OrderStore.held|OrderStore.of)\\(.*)";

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

    private static DescribedPredicate<JavaAccess<?>> named(String... patterns) {
        Pattern any = Pattern.compile(String.join("|", patterns));
        return DescribedPredicate.describe(
                "matches " + any,
                access -> any.matcher(access.getTarget().getFullName()).matches());
    }
}
