package io.reprise.journal.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import net.openhft.chronicle.bytes.MappedBytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PretoucherTest {
    private static final Path STAT = Path.of("/proc/thread-self/stat");
    private static final int CHUNK = 4 << 20;
    private static final int PAGE = 4096;
    private static final int PAGES = 4 * CHUNK / PAGE;

    @Test
    void shouldSpareTheWriterItsFaultsAcrossChunksAndChangeNoByte(@TempDir Path folder) throws IOException {
        assumeTrue(Files.exists(STAT), "only Linux counts a thread's page faults there");
        try (MappedBytes bytes = MappedBytes.mappedBytes(folder.resolve("file").toFile(), CHUNK, CHUNK / 4);
                Pretoucher pretoucher = new Pretoucher(bytes.mappedFile())) {
            pretoucher.onAllocated(Long.MAX_VALUE);
            long faults = 0;
            for (int page = 0; page < PAGES; ) {
                pretoucher.onWritten(bytes.writePosition());
                while (pretoucher.touchAhead()) {}
                long before = faults();
                for (int end = page + 128; page < end; page++) {
                    bytes.writeLong(page).writeSkip(PAGE - Long.BYTES);
                }
                faults += faults() - before;
            }

            // Untouched, each page faults once. The JVM has a few faults of its own.
            assertThat(faults).isLessThan(PAGES / 8);
            for (int page = 0; page < PAGES; page++) {
                assertThat(bytes.readLong((long) page * PAGE)).isEqualTo(page);
            }
            // The writer would have hidden a change to the pages above, so those that it has not reached count too.
            for (int page = PAGES; page < PAGES + 128; page++) {
                assertThat(bytes.readLong((long) page * PAGE)).isZero();
            }
        }
    }

    private static long faults() throws IOException {
        String line = Files.readString(STAT);
        String[] fields = line.substring(line.lastIndexOf(')') + 2).split(" ", -1);
        return Long.parseLong(fields[7]) + Long.parseLong(fields[9]);
    }
}
