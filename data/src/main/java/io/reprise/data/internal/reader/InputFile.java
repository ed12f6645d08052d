package io.reprise.data.internal.reader;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.TextFiles;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.ZipException;

/**
 * One input to read: a file, or an entry of a zip archive.
 *
 * @param where its path, as messages give it
 * @param name its own name, without folders
 * @param size how many bytes its {@link Opener} gives
 */
record InputFile(String where, String name, long size, Opener opener) {
    @FunctionalInterface
    interface Opener {
        InputStream open() throws IOException;
    }

    BadInputException refuse(String problem) {
        return new BadInputException(where + ": " + problem);
    }

    BadInputException refuse(long line, String problem) {
        return new BadInputException(where + ":" + line + ": " + problem);
    }

    BadInputException unreadable(IOException e) {
        final boolean damaged = e instanceof EOFException || e instanceof ZipException;
        return new BadInputException(
                "cannot read " + where + ": "
                        + (damaged ? "the archive is damaged or cut short; download it again" : TextFiles.describe(e)),
                e);
    }
}
