package io.reprise.core.spi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.reprise.core.BadInputException;
import io.reprise.core.JournalException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class FullDiskTest {
    @TempDir
    Path folder;

    @Test
    @EnabledOnOs(OS.LINUX)
    void shouldNameAFullDiskHoweverDeepItsErrorLies() {
        assertThat(FullDisk.explain(failedWrite(Path.of("/dev/full")), folder, "try again"))
                .isInstanceOf(JournalException.class)
                .hasMessage("the disk that holds " + folder + " is full; free some space, and try again");
    }

    @Test
    void shouldLeaveOtherFaultsAsTheyAre() {
        RuntimeException fault = failedWrite(folder.resolve("No space left on device/file"));

        assertThat(FullDisk.explain(fault, folder, "try again")).isSameAs(fault);
    }

    private static RuntimeException failedWrite(Path file) {
        IOException failure = assertThrows(IOException.class, () -> Files.write(file, new byte[1]));
        return new BadInputException("cannot write", new UncheckedIOException(failure));
    }
}
