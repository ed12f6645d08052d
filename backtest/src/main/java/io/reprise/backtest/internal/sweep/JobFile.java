package io.reprise.backtest.internal.sweep;

import static java.util.Objects.requireNonNull;

import io.reprise.api.Json;
import io.reprise.backtest.internal.CommandScript;
import io.reprise.backtest.spi.SweepJob;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.Product;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Digest;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import io.reprise.data.spi.InMemorySource;
import io.reprise.loader.spi.CodeTransfer;
import io.reprise.replay.StrategyCode;
import io.reprise.replay.spi.LoadedStrategyCode;
import io.reprise.simulator.spi.CostModels;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** A job as one file, for a machine that shares no disk with this one: settings, commands, data and compiled code. */
public final class JobFile {
    private static final int VERSION = 1;

    private final DataOutputStream out;

    /** Whether to write the paths that data and commands came from. A hash leaves them out, so files may move. */
    private final boolean origins;

    private interface Part {
        void writeTo(JobFile file) throws IOException;
    }

    private JobFile(OutputStream out, boolean origins) {
        this.out = new DataOutputStream(new BufferedOutputStream(out, 1 << 16));
        this.origins = origins;
    }

    static void write(LoadedJob job, Path path) throws IOException {
        if (job.hasModels()) {
            throw new BadInputException(
                    "a fee or slippage model cannot be sent to Spark; set costs in the configuration");
        }
        try (OutputStream stream = Files.newOutputStream(path)) {
            final JobFile file = new JobFile(stream, true);
            file.out.writeUTF(edition());
            file.event(job.header().encode(0));
            CodeTransfer.write(LoadedStrategyCode.unwrap(job.code()), file.out);
            file.script(job.script());
            file.data(job.data());
            file.out.flush();
        }
    }

    public static SweepJob read(Path path, Path scratch) throws IOException {
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(Files.newInputStream(path), 1 << 16))) {
            final String edition = in.readUTF();
            if (!edition.equals(edition())) {
                throw new BadInputException("the job is from " + edition + ", and this is " + edition());
            }
            final RunHeader header = RunHeader.decode(requireNonNull(event(in)));
            final StrategyCode code = new LoadedStrategyCode(CodeTransfer.read(in, scratch));
            final List<CommandScript.Line> script = new ArrayList<>();
            for (Event notice = event(in); notice != null; notice = event(in)) {
                script.add(new CommandScript.Line(notice, in.readUTF()));
            }
            return new LoadedJob(header, code, data(in), CommandScript.of(script), CostModels.CONFIGURED);
        }
    }

    static String hashOfData(LoadedJob job) {
        return hash(file -> file.data(job.data()));
    }

    static String hashOfScript(LoadedJob job) {
        return hash(file -> file.script(job.script()));
    }

    private static String edition() {
        return "Reprise " + Product.version() + " (job format " + VERSION + ")";
    }

    private static String hash(Part part) {
        final MessageDigest sha = Digest.sha256();
        final JobFile file = new JobFile(new DigestOutputStream(OutputStream.nullOutputStream(), sha), false);
        try {
            part.writeTo(file);
            file.out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return HexFormat.of().formatHex(sha.digest());
    }

    private void script(CommandScript script) throws IOException {
        for (CommandScript.Line line : script.lines()) {
            event(line.notice());
            out.writeUTF(origins ? line.where() : "");
        }
        out.writeInt(0);
    }

    private void data(SweepData data) throws IOException {
        out.writeInt(data.sources().size());
        for (Source source : data.sources()) {
            source(source);
        }
        out.writeInt(data.tables().size());
        for (Map.Entry<List<String>, SweepData.Table> table : data.tables().entrySet()) {
            final Source source = table.getValue().source();
            out.writeUTF(Json.of(table.getKey()).toString());
            out.writeUTF(table.getValue().refusal());
            if (source != null) {
                source(source);
            }
        }
        out.writeLong(data.earliest());
    }

    private static SweepData data(DataInputStream in) throws IOException {
        final List<Source> sources = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            sources.add(source(in));
        }
        final Map<List<String>, SweepData.Table> tables = new LinkedHashMap<>();
        for (int left = in.readInt(); left > 0; left--) {
            final List<String> key = Json.parse(in.readUTF()).elements().stream()
                    .map(Json::asText)
                    .toList();
            final String refusal = in.readUTF();
            tables.put(key, new SweepData.Table(refusal.isEmpty() ? source(in) : null, refusal));
        }
        return new SweepData(sources, tables, in.readLong());
    }

    private void source(Source source) throws IOException {
        for (StreamInfo s : source.streams()) {
            final String origin = origins ? s.origin() : "";
            event(new StreamInfo(s.symbol(), s.tradable(), s.contents(), s.interval(), s.zone(), s.columns(), origin)
                    .encode(0, 0));
        }
        out.writeInt(0);
        try (Cursor records = source.open(Times.EARLIEST)) {
            for (Event record = records.next(); record != null; record = records.next()) {
                event(record);
            }
        }
        out.writeInt(0);
    }

    private static Source source(DataInputStream in) throws IOException {
        final List<StreamInfo> streams = new ArrayList<>();
        for (Event stream = event(in); stream != null; stream = event(in)) {
            streams.add(StreamInfo.decode(stream));
        }
        return new InMemorySource(streams, () -> {
            try {
                return event(in);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    /** Every record here is on the heap. */
    private void event(Event event) throws IOException {
        out.writeInt(event.length());
        out.write(event.buffer().byteArray(), event.buffer().wrapAdjustment() + event.offset(), event.length());
    }

    /** Null for the length of 0 that ends a list. */
    private static @Nullable Event event(DataInputStream in) throws IOException {
        final byte[] bytes = new byte[in.readInt()];
        in.readFully(bytes);
        return bytes.length == 0 ? null : new Event().wrap(new UnsafeBuffer(bytes), 0);
    }
}
