package io.reprise.live.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.reprise.api.Json;
import io.reprise.codecs.ModeCode;
import io.reprise.core.JournalException;
import io.reprise.core.spi.TextFiles;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.engine.ProcessorView;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import io.reprise.live.internal.engine.LatencyRecorder;
import io.reprise.live.internal.engine.LiveSession;
import io.reprise.live.internal.engine.Recovery;
import io.reprise.live.internal.engine.RunJournal;
import io.reprise.live.internal.follower.Snapshotter;
import java.io.IOException;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.agrona.IoUtil;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A run's counters, in a mapped file that other processes read. The engine thread alone writes them, without
 * allocating. The revision is odd while it does, and a reader tries again if it changes.
 *
 * <p>The file is 64-bit words: those named here, a quantity for each stream, and the first working orders. JSON follows,
 * with what never changes. Since version 2 an order's words end with the length of its tag, and room for the bytes,
 * and the figures of storage follow the orders. Since version 3 those are followed by a length and room for the JSON about
 * the venues, which is written only when it changes.
 */
public final class StatusFile {
    static final int VERSION = 3;

    static final int FORMAT = 0;
    static final int REVISION = 1;
    static final int STREAMS = 2;
    static final int PROCESS = 3;
    static final int UPDATED_AT = 4;
    static final int LINK = 5;
    static final int PHASE = 6;
    static final int ENDING = 7;
    static final int HALTED = 8;
    static final int SEQUENCE = 9;
    static final int NET_PROFIT = 10;
    static final int RING_DEPTH = 11;
    static final int DATA_AT = 12;
    static final int ACTIVE_ORDERS = 13;
    static final int LATENCY = 14;
    static final int SLOWEST = 20;
    static final int POSITIONS = SLOWEST + 2 * LatencyRecorder.SLOWEST;

    /** The values of the word {@link #ENDING}, which is 0 while the run goes on. */
    static final int STOPPED = 1;

    static final int SUSPENDING = 2;
    static final int SUSPENDED = 3;

    static final List<String> LATENCY_NAMES = List.of("events", "p50", "p90", "p99", "p999", "max");
    static final List<String> STORAGE_NAMES = List.of("snapshotSeq", "verifiedSeq", "journalBytes");
    static final int MAX_ORDERS = 200;
    private static final int VENUE_WORDS = 16 << 10;

    /** Where, among an order's words, its tag begins. */
    static final int TAG = 9;

    /** Holds the longest tag, which is 200 characters of three bytes each and a bracket's suffix. */
    private static final int TAG_WORDS = 78;

    private final UnsafeBuffer buffer;
    private final LiveSession session;
    private final ProcessorView processor;
    private final Snapshotter snapshots;
    private final RunJournal journal;
    private long revision;
    private int cursor;
    private long venueChanges = -1;

    /** @param recovery null unless this process recovered the run */
    public StatusFile(
            Path run, LiveSession session, @Nullable Recovery recovery, Snapshotter snapshots, RunJournal journal) {
        this.snapshots = snapshots;
        this.journal = journal;
        this.session = session;
        processor = session.run().processor();
        final List<StreamInfo> streams = session.run().streams();
        final byte[] about =
                about(session.run().header, streams, recovery).toString().getBytes(UTF_8);
        final int counters = wordsFor(VERSION, streams.size()) * Long.BYTES;
        final Path staged = run.resolve("status.new");
        try {
            // Every page is written first, so that a full disk cannot fault the process later.
            Files.write(
                    staged,
                    ByteBuffer.allocate(counters + about.length)
                            .put(counters, about)
                            .array());
            try (FileChannel file = FileChannel.open(staged, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
                buffer = new UnsafeBuffer(file.map(FileChannel.MapMode.READ_WRITE, 0, counters));
            }
            put(FORMAT, VERSION);
            put(STREAMS, streams.size());
            put(PROCESS, ProcessHandle.current().pid());
            publish(0, 0, 0);
            Files.move(staged, path(run), StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            IoUtil.delete(staged.toFile(), true);
            throw new JournalException(
                    "cannot write in " + run + ": " + TextFiles.describe(e),
                    session.run().sequencer().sequence(),
                    e);
        }
    }

    static Path path(Path run) {
        return run.resolve("status");
    }

    static int wordsFor(long version, int streams) {
        return venuesAt(version, streams) + (version < 3 ? 0 : 1 + VENUE_WORDS);
    }

    /** Where the length of the JSON about the venues is. */
    static int venuesAt(long version, int streams) {
        return storageAt(version, streams) + (version == 1 ? 0 : STORAGE_NAMES.size());
    }

    /** Where the orders end, and the words of {@link #STORAGE_NAMES} begin. */
    static int storageAt(long version, int streams) {
        return POSITIONS + streams + MAX_ORDERS * orderWords(version);
    }

    static int orderWords(long version) {
        return version == 1 ? TAG : TAG + 1 + TAG_WORDS;
    }

    /** Invalidates what an earlier process published, for one that has just taken the run over. */
    public static void disown(Path run) {
        overwrite(run, PROCESS, 0);
    }

    /** For a process that was suspended before it had published anything. */
    public static void markSuspended(Path run) {
        overwrite(run, ENDING, SUSPENDED);
    }

    private static void overwrite(Path run, int word, long value) {
        if (Files.exists(path(run))) {
            try (FileChannel file = FileChannel.open(path(run), StandardOpenOption.WRITE)) {
                file.write(
                        ByteBuffer.allocate(Long.BYTES)
                                .order(ByteOrder.nativeOrder())
                                .putLong(0, value),
                        (long) word * Long.BYTES);
            } catch (IOException e) {
                throw new JournalException("cannot write in " + run + ": " + TextFiles.describe(e), 0, e);
            }
        }
    }

    public void publish(long wall, long ticks, long ringDepth) {
        buffer.putLongVolatile(REVISION * Long.BYTES, ++revision);
        VarHandle.storeStoreFence();
        put(UPDATED_AT, wall);
        put(LINK, session.venues().connection().code());
        put(PHASE, processor.phase().value());
        put(ENDING, ending());
        put(HALTED, processor.isHalted() ? 1 : 0);
        put(SEQUENCE, session.run().sequencer().sequence());
        put(NET_PROFIT, netProfit());
        put(RING_DEPTH, ringDepth);
        put(DATA_AT, session.dataAt() == Times.EARLIEST ? Times.EARLIEST : wall - (ticks - session.dataAt()));
        put(ACTIVE_ORDERS, processor.ledger().orders().activeCount());
        putLatency(session.latencies);
        putPositions(processor.ledger().account().positions());
        cursor = storageAt(VERSION, session.run().streams().size());
        add(snapshots.snapshotSequence());
        add(snapshots.verifiedSequence());
        add(journal.bytesOnDisk());
        if (venueChanges != session.venues().changes()) {
            venueChanges = session.venues().changes();
            putVenues();
        }
        buffer.putLongRelease(REVISION * Long.BYTES, ++revision);
    }

    private void putVenues() {
        for (int limit = MAX_ORDERS; ; limit /= 2) {
            final byte[] json = session.venues().toJson(limit).toString().getBytes(UTF_8);
            if (json.length <= VENUE_WORDS * Long.BYTES) {
                add(json.length);
                buffer.putBytes(cursor * Long.BYTES, json);
                return;
            }
        }
    }

    private int ending() {
        if (session.suspensionCause() != null) {
            return session.isClosed() ? SUSPENDED : SUSPENDING;
        }
        return processor.hasStopped() ? STOPPED : 0;
    }

    private void putLatency(LatencyRecorder latencies) {
        cursor = LATENCY;
        add(latencies.count());
        add(latencies.at(50));
        add(latencies.at(90));
        add(latencies.at(99));
        add(latencies.at(99.9));
        add(latencies.max());
        for (int rank = 0; rank < LatencyRecorder.SLOWEST; rank++) {
            add(latencies.slowSequence(rank));
            add(latencies.slowNanos(rank));
        }
    }

    private void putPositions(List<Position> positions) {
        cursor = POSITIONS + positions.size();
        final int end = storageAt(VERSION, positions.size());
        for (int stream = 0; stream < positions.size(); stream++) {
            put(POSITIONS + stream, positions.get(stream).quantity());
            for (OrderState order = positions.get(stream).oldestOrder();
                    order != null && cursor < end;
                    order = order.next()) {
                add(order.id());
                add(stream);
                add(EnumCodes.SIDE.encode(order.side()).value());
                add(EnumCodes.ORDER_TYPE.encode(order.type()).value());
                add(order.isAccepted() ? 1 : 0);
                add(order.quantity());
                add(order.filled());
                add(order.limit());
                add(order.stop());
                add(order.copyTagTo(buffer, (cursor + 1) * Long.BYTES, TAG_WORDS * Long.BYTES));
                cursor += TAG_WORDS;
            }
        }
    }

    /** An overflow is the processor's to report. */
    private long netProfit() {
        try {
            return processor.ledger().account().netProfitAtMarket();
        } catch (ArithmeticException overflow) {
            return Decimals.NONE;
        }
    }

    private void add(long value) {
        put(cursor++, value);
    }

    private void put(int word, long value) {
        buffer.putLong(word * Long.BYTES, value);
    }

    private static Json about(RunHeader header, List<StreamInfo> streams, @Nullable Recovery recovery) {
        final Precision precision = header.config().precision();
        return Json.of(Map.of(
                "recovery",
                        recovery == null
                                ? Json.of(null)
                                : new TreeMap<>(
                                        Map.of("fromSeq", recovery.replay().from(), "events", recovery.events())),
                "strategy", header.strategy(),
                "paper", header.mode() == ModeCode.PAPER,
                "price", precision.price().decimals(),
                "quantity", precision.quantity().decimals(),
                "money", precision.money().decimals(),
                "symbols",
                        streams.stream()
                                .map(stream -> stream.tradable() ? stream.symbol() : "")
                                .toList()));
    }
}
