package io.reprise.core.spi;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.reprise.core.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;

/** Reads the text files that people type, however their editor saved them. */
public final class TextFiles {
    private static final int BLOCK_BYTES = 1 << 16;

    private TextFiles() {}

    /**
     * The file's text, from UTF-8, UTF-16 or UTF-32, with no byte-order mark and with {@code \n} line ends.
     *
     * @throws BadInputException if it is missing, over {@code maxBytes}, or in a legacy code page, which no reader can
     *     name for certain
     */
    public static String read(Path file, int maxBytes) {
        final List<String> lines = new ArrayList<>();
        readLines(file, maxBytes, maxBytes, (line, number) -> lines.add(line));
        return String.join("\n", lines);
    }

    /**
     * As {@link #read}, but a line at a time, with its number from 1. The last line is empty if the file ends with a line end.
     *
     * @param maxLength a longer line is cut after one more character than this
     */
    public static void readLines(Path file, int maxBytes, int maxLength, ObjIntConsumer<String> reader) {
        final LineSplitter lines = new LineSplitter(maxLength, reader);
        final ByteBuffer bytes = ByteBuffer.allocate(BLOCK_BYTES);
        final CharBuffer chars = CharBuffer.allocate(BLOCK_BYTES);
        try (InputStream in = Files.newInputStream(file)) {
            CharsetDecoder decoder = null;
            long total = 0;
            for (boolean ended = false; !ended; bytes.compact()) {
                final int count = in.readNBytes(bytes.array(), bytes.position(), bytes.remaining());
                ended = count < bytes.remaining();
                total += count;
                if (total > maxBytes) {
                    throw new BadInputException(file + " is larger than the limit of " + maxBytes + " bytes");
                }
                if (decoder == null) {
                    decoder = charsetOf(Arrays.copyOf(bytes.array(), count)).newDecoder();
                }
                bytes.position(bytes.position() + count).flip();
                final boolean malformed =
                        decoder.decode(bytes, chars.clear(), ended).isError();
                lines.add(chars.flip());
                if (malformed) {
                    throw new BadInputException(
                            file + ":" + lines.number + ": the text is not Unicode; save the file as UTF-8");
                }
            }
        } catch (IOException e) {
            throw new BadInputException("cannot read " + file + ": " + describe(e), e);
        }
        lines.endLine();
    }

    /** What went wrong, in words, without the path that the JDK's message often consists of. */
    public static String describe(IOException e) {
        if (e instanceof NoSuchFileException) {
            return "there is no such file";
        }
        if (e instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (e instanceof FileAlreadyExistsException) {
            return "a file is in the way";
        }
        final String reason = e instanceof FileSystemException system ? system.getReason() : e.getMessage();
        return reason == null ? e.getClass().getSimpleName() : reason;
    }

    /** By the byte-order mark or, with none, by where the zero bytes of a first ASCII character lie. */
    private static Charset charsetOf(byte[] bytes) {
        final int head = ByteBuffer.wrap(Arrays.copyOf(bytes, 4)).getInt();
        if (bytes.length >= 4 && (head == 0xFEFF || head >>> 8 == 0)) {
            return Charset.forName("UTF-32BE");
        }
        if (bytes.length >= 4 && (head == 0xFFFE0000 || head << 8 == 0)) {
            return Charset.forName("UTF-32LE");
        }
        if (bytes.length >= 2 && (head >>> 16 == 0xFEFF || bytes[0] == 0)) {
            return Charset.forName("UTF-16BE");
        }
        if (bytes.length >= 2 && (head >>> 16 == 0xFFFE || bytes[1] == 0)) {
            return Charset.forName("UTF-16LE");
        }
        return UTF_8;
    }

    /** A line ends with LF, CR or both. Byte-order marks at its start are dropped, as joining files leaves them there. */
    private static final class LineSplitter {
        private final StringBuilder line = new StringBuilder();
        private final int maxLength;
        private final ObjIntConsumer<String> reader;
        private int number = 1;
        private char previous;

        LineSplitter(int maxLength, ObjIntConsumer<String> reader) {
            this.maxLength = maxLength;
            this.reader = reader;
        }

        void add(CharBuffer chars) {
            while (chars.hasRemaining()) {
                final char next = chars.get();
                if (next == '\r' || (next == '\n' && previous != '\r')) {
                    endLine();
                } else if (next != '\n' && line.length() <= maxLength && (next != '\uFEFF' || !line.isEmpty())) {
                    line.append(next);
                }
                previous = next;
            }
        }

        void endLine() {
            reader.accept(line.toString(), number++);
            line.setLength(0);
        }
    }
}
