package io.reprise.journal.internal;

import io.reprise.core.JournalException;
import io.reprise.core.spi.DurableFiles;
import io.reprise.core.spi.event.Event;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * Compresses one closed segment, a block at a time, into a file that then takes the segment's name in one step. A
 * crash or a full disk leaves the segment as it was.
 */
final class Compression implements AutoCloseable {
    private static final String PARTIAL = "compressing" + DurableFiles.PARTIAL;
    private static final int BLOCK_BYTES = 1 << 20;

    private final BlockCodec codec = new BlockCodec();
    private final JournalFiles files;
    private final SegmentReader source;
    private final PlainAppender target;
    private byte[] block = new byte[0];
    private int length;
    private long blockAfter;
    private boolean written;

    Compression(JournalFiles files, Boundary start) throws IOException {
        this.files = files;
        blockAfter = start.sequence();
        source = new SegmentReader(files, start, true);
        try {
            target = PlainAppender.create(partial(files), start.document(DocumentFormat.START));
        } catch (IOException e) {
            source.close();
            Files.deleteIfExists(partial(files));
            throw e;
        }
    }

    static Path partial(JournalFiles files) throws IOException {
        return files.directory().resolve(PARTIAL);
    }

    /** Whether all has been written, so that only {@link #publish} is left. */
    boolean isWritten() {
        return written;
    }

    /** @throws JournalException if the segment is damaged */
    void writeBlock() throws IOException {
        while (source.hasRecord() || source.load(0) == SegmentReader.Loaded.RECORDS) {
            final Event record = source.take();
            final boolean full = length > 0 && length + record.length() > BLOCK_BYTES;
            if (full) {
                flush(source.sequence() - 1, source.hashBefore());
            }
            if (length + record.length() > block.length) {
                block = Arrays.copyOf(block, Math.max(length + record.length(), 2 * block.length));
            }
            System.arraycopy(record.buffer().byteArray(), record.offset(), block, length, record.length());
            length += record.length();
            if (full) {
                return;
            }
        }
        final Boundary end = source.end();
        if (end == null) {
            throw files.damaged("a closed segment cannot be read to its end", source.sequence());
        }
        if (length > 0) {
            flush(end.sequence(), end.hash());
        }
        target.append(end.document(DocumentFormat.END));
        written = true;
    }

    /** The caller holds the {@link PruneLock}. Returns how many bytes it saves. */
    long publish() throws IOException {
        DurableFiles.publish(partial(files), files.segment(source.start().segment()));
        return source.file().size() - target.position();
    }

    @Override
    public void close() throws IOException {
        try (source;
                target) {
            Files.deleteIfExists(partial(files));
        }
    }

    private void flush(long last, long hash) throws IOException {
        final int documentLength = codec.encode(block, new BlockCodec.Extent(blockAfter, last, hash, length));
        target.append(codec.document(), documentLength);
        blockAfter = last;
        length = 0;
    }
}
