package io.reprise.fix.internal.client;

import io.reprise.core.spi.TextFiles;
import io.reprise.fix.internal.SessionConfig;
import io.reprise.fix.internal.orders.ClientOrderId;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import org.agrona.CloseHelper;
import quickfix.FileUtil;

/**
 * The highest order that a session has sent, kept beside its sequence numbers. FIX has no way to ask a venue for that, and
 * once the numbers have been reset no report is sent again, so this is what shows that a run's journal is behind.
 */
final class LastOrderFile implements AutoCloseable {
    /** The file is one {@code ClOrdID}, padded so that each write covers the last. */
    private static final int LENGTH = 96;

    private final String run;
    private final FileChannel file;
    private final boolean sync;
    private long order;

    /** The caller holds the session's {@link StoreLock}. */
    LastOrderFile(SessionConfig config, String run) {
        this.run = run;
        sync = config.has("FileStoreSync") && config.require("FileStoreSync").equals("Y");
        try {
            final Path path =
                    Path.of(config.require("FileStorePath"), FileUtil.sessionIdFileName(config.id()) + ".last-order");
            final ClientOrderId last = Files.exists(path)
                    ? ClientOrderId.parse(
                            Files.readString(path, StandardCharsets.ISO_8859_1).strip())
                    : null;
            order = last == null || !last.run().equals(run) ? 0 : last.order();
            file = FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        } catch (IOException e) {
            throw config.invalid("FileStorePath", "cannot be written: " + TextFiles.describe(e));
        }
    }

    /** 0 if the session's last order was another run's, or there has been none. */
    long order() {
        return order;
    }

    /** Comes before the order is sent. */
    void onSending(long id) {
        if (id <= order) {
            return;
        }
        order = id;
        final byte[] line = new byte[LENGTH];
        Arrays.fill(line, (byte) ' ');
        final ByteBuffer bytes = ByteBuffer.wrap(line)
                .put(new ClientOrderId(run, id, 0).format().getBytes(StandardCharsets.ISO_8859_1))
                .clear();
        try {
            while (bytes.hasRemaining()) {
                file.write(bytes, bytes.position());
            }
            if (sync) {
                file.force(false);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        CloseHelper.quietClose(file);
    }
}
