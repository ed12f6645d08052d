package io.reprise.live.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.reprise.api.Json;
import io.reprise.codecs.OrderTypeCode;
import io.reprise.codecs.PhaseCode;
import io.reprise.codecs.SideCode;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.TextFiles;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import io.reprise.journal.spi.WriterLock;
import io.reprise.live.internal.venue.ConnectionState;
import java.io.IOException;
import java.lang.invoke.VarHandle;
import java.math.BigDecimal;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** Turns one consistent copy of a {@link StatusFile} into JSON. It changes nothing, and the run never waits for it. */
public final class StatusReader {
    /** A process that was killed while writing leaves the revision odd for good. */
    private static final int ATTEMPTS = 200;

    private final Map<String, @Nullable Object> status = new LinkedHashMap<>();
    private final UnsafeBuffer words;
    private final long version;
    private final Json about;
    private final List<String> symbols;

    private StatusReader(UnsafeBuffer words) {
        this.words = words;
        version = get(StatusFile.FORMAT);
        final int counters = StatusFile.wordsFor(version, (int) get(StatusFile.STREAMS)) * Long.BYTES;
        about = Json.parse(words.getStringWithoutLengthUtf8(counters, words.capacity() - counters));
        symbols = about.get("symbols").elements().stream().map(Json::asText).toList();
    }

    /** @throws BadInputException if the folder is not a live run's */
    public static Json read(Path run) {
        final boolean running = WriterLock.isHeld(run);
        final Path path = StatusFile.path(run);
        if (!Files.exists(path)) {
            if (!running) {
                throw new BadInputException(
                        run + " is not the folder of a live run; give the one that `live --out` named");
            }
            return Json.of(new TreeMap<>(Map.of(
                    "live", false, "running", true, "state", "starting", "positions", Map.of(), "netProfit", 0)));
        }
        try (FileChannel file = FileChannel.open(path, StandardOpenOption.READ)) {
            final UnsafeBuffer copy = copyOf(new UnsafeBuffer(file.map(FileChannel.MapMode.READ_ONLY, 0, file.size())));
            final long version = copy.getLong(StatusFile.FORMAT);
            if (version < 1 || version > StatusFile.VERSION) {
                throw new BadInputException(path + " has format version " + version + ", and this release reads up to "
                        + StatusFile.VERSION + "; use the release that runs it");
            }
            return new StatusReader(copy).toJson(running, Succession.successorOf(run));
        } catch (IOException e) {
            throw new BadInputException("cannot read " + path + ": " + TextFiles.describe(e), e);
        } catch (IndexOutOfBoundsException | IllegalArgumentException e) {
            throw new BadInputException(path + " is damaged; `live` writes it anew when it starts", e);
        }
    }

    private static UnsafeBuffer copyOf(UnsafeBuffer shared) {
        final byte[] copy = new byte[shared.capacity()];
        for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            final long revision = shared.getLongVolatile(StatusFile.REVISION * Long.BYTES);
            shared.getBytes(0, copy);
            VarHandle.loadLoadFence();
            if (revision % 2 == 0 && revision == shared.getLongVolatile(StatusFile.REVISION * Long.BYTES)) {
                break;
            }
            LockSupport.parkNanos(1_000_000);
        }
        return new UnsafeBuffer(copy);
    }

    /** A successor holds the folder while it finishes the run, which is not running for that. */
    private Json toJson(boolean held, Succession.@Nullable Successor successor) {
        final boolean running = held && successor == null;
        final boolean current = running && get(StatusFile.PROCESS) != 0;
        final ConnectionState connection =
                current ? ConnectionState.of(get(StatusFile.LINK)) : ConnectionState.DISCONNECTED;
        final long now = Times.nanos(Instant.now());
        status.put("live", connection == ConnectionState.RECONCILED && get(StatusFile.ENDING) == 0);
        status.put("running", running);
        status.put("state", !running ? stateAtRest(successor) : current ? state(connection) : "recovering");
        if (successor != null) {
            status.put("successor", successor.folder());
        }
        status.put("connected", connection != ConnectionState.DISCONNECTED);
        status.put("halted", get(StatusFile.HALTED) != 0);
        status.put("strategy", about.get("strategy"));
        status.put("paper", about.get("paper"));
        status.put("pid", current ? (Object) get(StatusFile.PROCESS) : null);
        status.put("events", get(StatusFile.SEQUENCE));
        status.put("netProfit", amount(StatusFile.NET_PROFIT, "money"));
        status.put("positions", positions());
        status.put("workingOrderCount", get(StatusFile.ACTIVE_ORDERS));
        status.put(
                "workingOrders",
                IntStream.range(0, (int) Math.min(get(StatusFile.ACTIVE_ORDERS), StatusFile.MAX_ORDERS))
                        .mapToObj(this::order)
                        .toList());
        status.put("ringDepth", get(StatusFile.RING_DEPTH));
        status.put("dataAgeSeconds", age(now, get(StatusFile.DATA_AT)));
        status.put("statusAgeSeconds", age(now, get(StatusFile.UPDATED_AT) == 0 ? now : get(StatusFile.UPDATED_AT)));
        final Map<String, Long> latency = new LinkedHashMap<>();
        StatusFile.LATENCY_NAMES.forEach(name -> latency.put(name, get(StatusFile.LATENCY + latency.size())));
        status.put("latency", latency);
        status.put("slowest", slowest());
        if (version > 1) {
            putStorage();
        }
        if (version > 2 && current) {
            final Json venues = Json.parse(text(StatusFile.venuesAt(version, symbols.size())));
            venues.keys().forEach(key -> status.put(key, venues.get(key)));
        }
        return Json.of(status);
    }

    private void putStorage() {
        int word = StatusFile.storageAt(version, symbols.size());
        for (String name : StatusFile.STORAGE_NAMES) {
            status.put(name, get(word++));
        }
        // An earlier process's recovery says nothing of the one that is now under way.
        if (about.get("recovery").isObject() && get(StatusFile.PROCESS) != 0) {
            status.put("recovery", about.get("recovery"));
        }
    }

    private List<Map<String, Long>> slowest() {
        final List<Map<String, Long>> events = new ArrayList<>();
        for (int at = StatusFile.SLOWEST; at < StatusFile.POSITIONS && get(at) != 0; at += 2) {
            events.add(new TreeMap<>(Map.of("seq", get(at), "nanos", get(at + 1))));
        }
        return events;
    }

    private String stateAtRest(Succession.@Nullable Successor successor) {
        if (successor != null) {
            return "taken over";
        }
        return get(StatusFile.ENDING) == StatusFile.SUSPENDED ? "suspended" : "not running";
    }

    private String state(ConnectionState connection) {
        final PhaseCode phase = PhaseCode.get((short) get(StatusFile.PHASE));
        if (get(StatusFile.ENDING) != 0) {
            return get(StatusFile.ENDING) == StatusFile.STOPPED ? "ending" : "suspending";
        }
        if (connection == ConnectionState.CATCHING_UP && phase == PhaseCode.BACKFILL) {
            return "backfilling";
        }
        return connection == ConnectionState.RECONCILED && phase == PhaseCode.STALE ? "stale data" : connection.text();
    }

    private Map<String, @Nullable Object> positions() {
        final Map<String, @Nullable Object> positions = new LinkedHashMap<>();
        for (int stream = 0; stream < symbols.size(); stream++) {
            if (!symbols.get(stream).isEmpty()) {
                positions.put(symbols.get(stream), amount(StatusFile.POSITIONS + stream, "quantity"));
            }
        }
        return positions;
    }

    private Map<String, @Nullable Object> order(int index) {
        final int at = StatusFile.POSITIONS + symbols.size() + index * StatusFile.orderWords(version);
        final Map<String, @Nullable Object> order = new LinkedHashMap<>();
        order.put("order", get(at));
        order.put("symbol", symbols.get((int) get(at + 1)));
        order.put("side", SideCode.get((short) get(at + 2)).name().toLowerCase(Locale.ROOT));
        order.put("type", OrderTypeCode.get((short) get(at + 3)).name().toLowerCase(Locale.ROOT));
        order.put("accepted", get(at + 4) != 0);
        order.put("quantity", amount(at + 5, "quantity"));
        order.put("filled", amount(at + 6, "quantity"));
        order.put("limit", amount(at + 7, "price"));
        order.put("stop", amount(at + 8, "price"));
        order.put("tag", version == 1 ? null : text(at + StatusFile.TAG));
        return order;
    }

    private String text(int word) {
        final int offset = (word + 1) * Long.BYTES;
        return new String(words.byteArray(), offset, (int) get(word), UTF_8);
    }

    private @Nullable BigDecimal amount(int word, String scale) {
        return get(word) == Decimals.NONE
                ? null
                : Decimals.toDecimal(get(word), -about.get(scale).asInt());
    }

    private static @Nullable BigDecimal age(long now, long then) {
        return then == Times.EARLIEST ? null : Decimals.toDecimal(Math.max(0, now - then) / 1_000_000, -3);
    }

    private long get(int word) {
        return words.getLong(word * Long.BYTES);
    }
}
