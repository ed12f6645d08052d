package io.reprise.loader.internal.check;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.loader.spi.StrategyLoader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DeterminismCheckTest {
    private static final String HEAD = """
            import io.reprise.api.*; import java.util.*; import java.time.*; import java.nio.file.*;
            public class Mine extends Strategy {
            """;

    @TempDir
    Path folder;

    /** Each is on a line of its own, after what its warning must say. */
    @Test
    void shouldNameEachHazardWithItsLine() throws IOException {
        final List<String> lines = """
                System.nanoTime reads the system clock | long a() { return System.nanoTime(); }
                Instant.now reads | Object b() { return Instant.now(); }
                System.currentTimeMillis | java.util.function.LongSupplier c = System::currentTimeMillis;
                new Date | Object d() { return new Date(); }
                new Random is randomness with no seed in the journal; use random() | Random e = new Random();
                Math.random | Runnable f = () -> Math.random();
                Collections.shuffle | void g(List<String> l) { Collections.shuffle(l); }
                new Thread | void h() { new Thread(() -> {}).start(); }
                List.parallelStream | Object i(List<String> l) { return l.parallelStream(); }
                Files.readString | Object j() throws Exception { return Files.readString(Path.of("x")); }
                URL.openStream | Object k(java.net.URL u) throws Exception { return u.openStream(); }
                Mine.calls is static | static int calls; void l() { calls++; }
                Mine.SEEN is static | static final List<Long> SEEN = new ArrayList<>(); void m() { SEEN.add(1L); }
                Mine.LAST is static | static final double[] LAST = {0}; void n() { LAST[0] += 1; }
                Mine.size is static | static int size; public static void main(String[] a) { size = 2; } int o() { return size; }
                System.identityHashCode | int p() { return System.identityHashCode(this); }
                Object.hashCode | int q() { return new Object().hashCode(); }
                Side.hashCode | int r() { return Side.BUY.hashCode(); }
                iterates Set.of | void s() { for (String x : Set.of("a", "b")) log(x); }
                iterates Map.of | static final Map<String, Integer> W = Map.of("a", 1, "b", 2); void t() { W.keySet().forEach(this::log); }
                iterates Set.of | void u() { v(1.0, Set.of("a", "b")); } void v(double d, Set<String> s) { new ArrayList<>(s); }
                iterates bySide | Map<Side, Long> bySide = new HashMap<>(); void w() { bySide.forEach((k, v) -> {}); }
                iterates keys | record Key(Side s) {} Set<Key> keys = new HashSet<>(); Object ww() { return keys.iterator(); }
                use StrictMath.pow | double x() { return Math.pow(2, 0.5); }
                System.nanoTime | static class Helper { static long time() { return System.nanoTime(); } } long y() { return Helper.time(); }
                UUID.randomUUID | Object z = new Object() { public String toString() { return "" + UUID.randomUUID(); } };
                System.exit kills the process | void quit() { System.exit(0); }
                System.getenv | static final String HOME = System.getenv("HOME");
                """.lines().toList();

        final List<String> warnings = warningsOf(lines.stream()
                .map(line -> line.substring(line.indexOf('|') + 1))
                .collect(Collectors.joining("\n")));

        assertThat(warnings).hasSameSizeAs(lines);
        for (int i = 0; i < lines.size(); i++) {
            final String place = "Mine.java:" + (i + 3) + ": ";
            final String words = lines.get(i).substring(0, lines.get(i).indexOf(" |"));
            assertThat(warnings).as(words).anyMatch(warning -> warning.startsWith(place) && warning.contains(words));
        }
    }

    @Test
    void shouldPassOrdinaryJava() throws IOException {
        assertThat(warningsOf("""
                static final int PERIOD = 10;
                static double notFinalButNeverSet = 2;
                static final java.math.BigDecimal FEE = new java.math.BigDecimal("0.1");
                static final Set<String> KNOWN = Set.of("a", "b");
                static final Map<String, Integer> WEIGHTS = Map.of("a", 1, "b", 2);
                static final List<String> NAMES = List.of("a", "b");
                static final double[] TABLE = new double[3];
                static { fill(); }
                private static void fill() { TABLE[1] = 4; }
                enum Mood { UP, DOWN }
                record Leg(Instrument instrument, Mood mood, double size) {}
                final Map<String, Leg> legs = new HashMap<>();
                final Map<Mood, Long> counts = new HashMap<>();
                final Random own = new Random(42);
                protected void onNext() {
                    assert count() > 0 : "count " + count();
                    Leg leg = new Leg(instrument(0), Mood.values()[0], Math.sqrt(Math.abs(TABLE[1])) * notFinalButNeverSet);
                    switch (leg.mood()) { case UP -> log("up " + leg); default -> {} }
                    switch (endType().name()) { case "a" -> log("a"); default -> {} }
                    legs.forEach((name, held) -> System.out.printf("%s %s%n", name, held));
                    counts.merge(leg.mood(), 1L, Long::sum);
                    for (String name : NAMES) if (KNOWN.contains(name)) plot(name, WEIGHTS.get(name) + own.nextInt());
                    KNOWN.stream().sorted().forEach(System.err::println);
                    Collections.shuffle(new ArrayList<>(NAMES), random());
                    log(Instant.ofEpochSecond(0, now()) + " " + FEE.add(FEE) + StrictMath.log(2) + "x".hashCode());
                }
                public static void main(String[] args) { System.out.println(System.nanoTime()); }
                """)).isEmpty();
    }

    private List<String> warningsOf(String members) throws IOException {
        final Path file = Files.writeString(folder.resolve("Mine.java"), HEAD + members + "\n}\n");
        return StrategyLoader.source(file, List.of()).determinismWarnings();
    }
}
