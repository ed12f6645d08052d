package io.reprise.core.spi;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.reprise.core.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;

/** Reads the small text files that people type, however their editor saved them. */
public final class TextFiles {
    private TextFiles() {}

    /**
     * The file's text, from UTF-8, UTF-16 or UTF-32, with no byte-order mark and with {@code \n} line ends.
     *
     * @throws BadInputException if it is missing, over {@code maxBytes}, or in a legacy code page, which no reader can
     *     name for certain
     */
    public static String read(Path file, int maxBytes) {
        final byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(maxBytes + 1);
        } catch (IOException e) {
            throw new BadInputException("cannot read " + file + ": " + describe(e), e);
        }
        if (bytes.length > maxBytes) {
            throw new BadInputException(file + " is larger than the limit of " + maxBytes + " bytes");
        }
        final CharBuffer text = CharBuffer.allocate(bytes.length);
        final boolean malformed = charsetOf(bytes)
                .newDecoder()
                .decode(ByteBuffer.wrap(bytes), text, true)
                .isError();
        final String decoded = text.flip().toString().replace("\r\n", "\n").replace('\r', '\n');
        if (malformed) {
            final long line = 1 + decoded.chars().filter(c -> c == '\n').count();
            throw new BadInputException(file + ":" + line + ": the text is not Unicode; save the file as UTF-8");
        }
        return decoded.replaceFirst("^\uFEFF+", "");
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
}
