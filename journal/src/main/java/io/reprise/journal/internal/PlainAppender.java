package io.reprise.journal.internal;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.reprise.journal.spi.SegmentAppender;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import org.agrona.CloseHelper;

/** Writes documents in Chronicle's framing by plain writes, with none of Chronicle's own metadata. */
public final class PlainAppender implements SegmentAppender {
    private final UninterruptibleFile file;
    private long position;
    private long allocated;

    PlainAppender(UninterruptibleFile file, long position) {
        this.file = file;
        this.position = position;
    }

    public static PlainAppender create(Path path, byte[] firstDocument) throws IOException {
        final PlainAppender appender = new PlainAppender(UninterruptibleFile.create(path), 0);
        try {
            appender.allocated = appender.append(firstDocument, firstDocument.length);
        } catch (IOException e) {
            CloseHelper.quietClose(appender);
            throw e;
        }
        return appender;
    }

    @Override
    public void allocate(long size) throws IOException {
        file.writeZeros(allocated, size);
        allocated = Math.max(allocated, size);
    }

    @Override
    public long append(byte[] document, int length) throws IOException {
        final ByteBuffer frame = ByteBuffer.allocate(QueueFile.framed(length)).order(LITTLE_ENDIAN);
        frame.putInt(length).put(document, 0, length);
        file.write(position, frame.array(), frame.capacity());
        position += frame.capacity();
        return position;
    }

    void append(byte[] document) throws IOException {
        append(document, document.length);
    }

    @Override
    public long position() {
        return position;
    }

    /** Nothing is mapped. */
    @Override
    public void pretouch() {}

    @Override
    public void close() throws IOException {
        file.close();
    }
}
