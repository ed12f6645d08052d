package io.reprise.data.internal.reader;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.CodingErrorAction;
import java.util.zip.GZIPInputStream;
import org.agrona.CloseHelper;

/**
 * An input's bytes, unzipped, with no byte-order mark, and with UTF-16 and UTF-32 turned into UTF-8. Anything else
 * passes as it is, since digits and separators are the same in UTF-8 and in the legacy code pages.
 */
final class Utf8Input implements AutoCloseable {
    private static final int BUFFER_BYTES = 8 << 10;

    private final InputFile input;
    private final CountingStream stored;
    private final InputStream bytes;

    Utf8Input(InputFile input) {
        this.input = input;
        try {
            stored = new CountingStream(input.opener().open());
        } catch (IOException e) {
            throw input.unreadable(e);
        }
        try {
            final PushbackInputStream raw = new PushbackInputStream(stored, Integer.BYTES);
            final boolean gzip = peek(raw) >>> 16 == 0x1F8B;
            bytes = decoded(
                    gzip ? new PushbackInputStream(new GZIPInputStream(raw, BUFFER_BYTES), Integer.BYTES) : raw);
        } catch (IOException e) {
            CloseHelper.quietClose(stored);
            throw input.unreadable(e);
        }
    }

    /** Reads as many bytes as are asked for, or fewer at the end. */
    int read(byte[] into, int offset, int length) {
        try {
            return bytes.readNBytes(into, offset, length);
        } catch (IOException e) {
            throw input.unreadable(e);
        }
    }

    double progress() {
        return Math.min(1, (double) stored.count / Math.max(1, input.size()));
    }

    @Override
    public void close() {
        CloseHelper.quietClose(bytes);
    }

    /** By the byte-order mark or, with none, by where the zero bytes of a first ASCII character lie. */
    private static InputStream decoded(PushbackInputStream in) throws IOException {
        final int head = peek(in);
        final String charset;
        if (head == 0xFEFF || head >>> 8 == 0) {
            charset = "UTF-32BE";
        } else if (head == 0xFFFE0000 || head << 8 == 0) {
            charset = "UTF-32LE";
        } else if (head >>> 16 == 0xFEFF || head >>> 24 == 0) {
            charset = "UTF-16BE";
        } else if (head >>> 16 == 0xFFFE || (head & 0xFF0000) == 0) {
            charset = "UTF-16LE";
        } else {
            return withoutMark(in);
        }
        return withoutMark(new PushbackInputStream(
                new TranscodingStream(new InputStreamReader(in, Charset.forName(charset))), Integer.BYTES));
    }

    private static InputStream withoutMark(PushbackInputStream in) throws IOException {
        while (peek(in) >>> 8 == 0xEFBBBF) {
            in.readNBytes(3);
        }
        return in;
    }

    /** The next four bytes, with spaces for those past the end. */
    private static int peek(PushbackInputStream in) throws IOException {
        final byte[] head = {' ', ' ', ' ', ' '};
        in.unread(head, 0, in.readNBytes(head, 0, head.length));
        return ByteBuffer.wrap(head).getInt();
    }

    private static final class CountingStream extends FilterInputStream {
        private long count;

        CountingStream(InputStream in) {
            super(in);
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            final int read = in.read(into, offset, length);
            count += Math.max(0, read);
            return read;
        }
    }

    private static final class TranscodingStream extends InputStream {
        private final Reader in;
        private final CharsetEncoder encoder = UTF_8.newEncoder().onMalformedInput(CodingErrorAction.REPLACE);
        private final CharBuffer chars = CharBuffer.allocate(BUFFER_BYTES / 3);
        private final ByteBuffer ready = ByteBuffer.allocate(BUFFER_BYTES).flip();

        TranscodingStream(Reader in) {
            this.in = in;
        }

        @Override
        public int read() throws IOException {
            return fill() ? ready.get() & 0xFF : -1;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            if (!fill()) {
                return -1;
            }
            final int count = Math.min(length, ready.remaining());
            ready.get(into, offset, count);
            return count;
        }

        @Override
        public void close() throws IOException {
            in.close();
        }

        private boolean fill() throws IOException {
            while (!ready.hasRemaining() && in.read(chars) >= 0) {
                encoder.encode(chars.flip(), ready.clear(), false);
                chars.compact();
                ready.flip();
            }
            return ready.hasRemaining();
        }
    }
}
