package io.reprise.core.spi.state;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Json;
import io.reprise.api.Strategy;
import io.reprise.core.spi.event.Digest;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.Socket;
import java.security.MessageDigest;
import java.text.DecimalFormat;
import java.time.Month;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ExecutorService;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;

/** What cannot be captured or restored is named, and what a later release adds does no harm. */
class StateRefusalTest {
    static final class Uncapturable extends Strategy {
        static ExecutorService pool;

        final MessageDigest digest = Digest.sha256();
        final Map<String, Object> tools = new TreeMap<>(Map.of("out", new PrintWriter(new StringWriter())));
        final List<Thread> threads = new ArrayList<>();
        final Set<Runnable> tasks = new HashSet<>(List.of(() -> {}, () -> {}));
        Link link;

        @Override
        protected void onEnd() {
            pool.shutdown();
        }
    }

    static final class Link {
        Socket socket;
    }

    static final class Harmless extends Strategy {
        static final Logger LOG = Logger.getLogger("unused");

        final DateTimeFormatter time = DateTimeFormatter.ofPattern("HH:mm", Locale.ROOT);
        final DecimalFormat price = new DecimalFormat("0.00");
        final Map<String, Integer> counts = new HashMap<>();
        final Collection<Integer> view = Collections.synchronizedCollection(counts.values());
        PrintStream out = System.out;
    }

    static final class Holder extends Strategy {
        Object held;
        Known known;
    }

    static final class Known {}

    /** Stands for a class of the engine's, as do the later versions of it below. */
    @SavedAs("Book")
    static final class Book {
        long total;
        Lot lot;
    }

    @SavedAs("Lot")
    static final class Lot {
        long size;
    }

    @SavedAs("Book")
    static final class GrownBook {
        @SavedAs("total")
        long sum;

        GrownLot lot;
        int added = 7;
    }

    @SavedAs("Lot")
    static final class GrownLot {
        long size;
        String added = "new";
    }

    @Test
    void shouldNameEachFieldThatCannotBeCapturedAtTheStart() {
        ObjectGraph graph = ObjectGraph.of(new Uncapturable());

        assertThat(graph.problems().stream().map(line -> line.replace("; a snapshot cannot capture that", "")))
                .containsExactlyInAnyOrder(
                        "Uncapturable.digest holds a java.security.MessageDigest",
                        "Uncapturable.tools[\"out\"] holds a java.io.PrintWriter",
                        "Uncapturable.tasks holds keys that only their identities tell apart, in no fixed order",
                        "Uncapturable.threads may hold a java.lang.Thread",
                        "Link.socket may hold a java.net.Socket",
                        "io.reprise.core.spi.state.StateRefusalTest.Uncapturable.pool may hold a java.util.concurrent.ExecutorService");
        assertThatThrownBy(graph::save)
                .isInstanceOf(StateException.class)
                .hasMessageStartingWith("Uncapturable.digest");
    }

    @Test
    void shouldAcceptLoggersFormattersAndViewsThatTheOpeningMade() {
        Harmless original = new Harmless();
        ObjectGraph graph = ObjectGraph.of(original);
        original.counts.put("a", 3);
        Harmless restored = new Harmless();
        ObjectGraph.of(restored).restore(graph.save());

        assertThat(graph.problems()).isEmpty();
        assertThat(restored.view).containsExactly(3);
        assertThat(restored.out).isSameAs(System.out);
    }

    @Test
    @SuppressWarnings("IdentityHashMapUsage")
    void shouldNameWhatWasMadeLaterAndCannotBeCaptured() {
        List<Integer> key = new ArrayList<>();
        Set<Object> set = new HashSet<>(List.of(key));
        key.add(1);

        assertRefused(List.<Runnable>of(() -> {}), "Holder.held[0] holds a lambda that was made after onPrepare");
        assertRefused(new TreeSet<>(List.of(1, 2)).headSet(2), "Holder.held holds a view of part of a TreeSet");
        assertRefused(
                new IdentityHashMap<>(Map.of("a", 1)), "Holder.held holds an IdentityHashMap whose keys are texts");
        assertRefused(new IllegalStateException(), "Holder.held holds a java.lang.IllegalStateException");
        assertRefused(set, "Holder.held holds a key whose hash code has changed");
    }

    @Test
    void shouldLoadNoClassThatOnlyTheBytesName() {
        String saved = new String(saved(new BitSet()), ISO_8859_1);
        String stranger = "java.util.Timer";
        byte[] altered = saved.replace(
                        (char) 12 + encoded("BitSet"), (char) (2 * stranger.length()) + encoded(stranger))
                .getBytes(ISO_8859_1);

        assertThatThrownBy(() -> ObjectGraph.of(new Holder()).restore(altered))
                .hasMessage(
                        "the saved state names the class java.util.Timer, which neither the engine nor the strategy has");
    }

    @Test
    void shouldRefuseDamagedBytesWithItsOwnException() {
        byte[] saved = saved(List.of(
                new HashMap<>(Map.of("a", new double[3])),
                new TreeSet<>(List.of(1L)),
                Json.parse("[{\"a\": 1}]"),
                new Known(),
                new Random(1),
                EnumSet.of(Month.MAY),
                new String[] {"b"},
                new Digest()));
        for (int length = 0; length < saved.length; length++) {
            byte[] cut = Arrays.copyOf(saved, length);
            assertThatThrownBy(() -> ObjectGraph.of(new Holder()).restore(cut)).isInstanceOf(StateException.class);
        }
        Random random = new Random(1);
        int refused = 0;
        for (int i = 0; i < 4 * saved.length; i++) {
            byte[] damaged = saved.clone();
            int at = i / 4;
            // Half of them are the longest length that a number can give.
            byte[] patch = i % 2 == 0
                    ? new byte[] {(byte) random.nextInt()}
                    : new byte[] {-2, -1, -1, -1, (byte) (i % 4 == 1 ? 15 : 3)};
            System.arraycopy(patch, 0, damaged, at, Math.min(patch.length, saved.length - at));
            try {
                ObjectGraph.of(new Holder()).restore(damaged);
            } catch (StateException e) {
                refused++;
            }
        }
        assertThat(refused).isGreaterThan(2 * saved.length);
    }

    @Test
    void shouldRefuseALaterFormat() {
        byte[] saved = saved(1);
        saved[5] = 4;

        assertThatThrownBy(() -> ObjectGraph.of(new Holder()).restore(saved))
                .hasMessageStartingWith("the state was saved in format 2");
    }

    @Test
    void shouldKeepTheInitialValueOfAnAddedFieldAndFollowARename() {
        Book old = new Book();
        ObjectGraph graph = ObjectGraph.of(old);
        old.total = 5;
        old.lot = new Lot();
        old.lot.size = 3;
        GrownBook grown = new GrownBook();
        ObjectGraph later = ObjectGraph.of(grown);
        later.restore(graph.save());

        assertThat(List.of(grown.sum, grown.added, grown.lot.size, grown.lot.added))
                .containsExactly(5L, 7, 3L, "new");
        grown.added = 8;
        assertThat(later.difference(graph.save())).isEmpty();
        grown.lot.size = 4;
        assertThat(later.difference(graph.save())).hasValue("GrownBook.lot.size is 4, and was saved as 3");
    }

    @Test
    void shouldRefuseAFieldThatNoLongerExists() {
        byte[] saved = ObjectGraph.of(new GrownBook()).save();

        assertThatThrownBy(() -> ObjectGraph.of(new Book()).restore(saved))
                .isInstanceOf(StateException.class)
                .hasMessage("the saved state has the field Book.added, which no longer exists");
    }

    private static void assertRefused(Object held, String message) {
        assertThatThrownBy(() -> saved(held)).isInstanceOf(StateException.class).hasMessageStartingWith(message);
    }

    private static byte[] saved(Object held) {
        Holder holder = new Holder();
        ObjectGraph graph = ObjectGraph.of(holder);
        holder.held = held;
        return graph.save();
    }

    /** As the format has the characters of a text. */
    private static String encoded(String ascii) {
        StringBuilder bytes = new StringBuilder();
        ascii.chars().map(c -> c - 64).forEach(n -> bytes.append((char) (n << 1 ^ n >> 31)));
        return bytes.toString();
    }
}
