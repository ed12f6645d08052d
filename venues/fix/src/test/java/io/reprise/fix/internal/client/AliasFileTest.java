package io.reprise.fix.internal.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.fix.internal.SessionConfig;
import io.reprise.fix.internal.SettingsFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AliasFileTest {
    @Test
    void shouldKeepAWorkingOrdersIdPastManyOthersAndARecordThatWasCutShort(@TempDir Path folder) throws IOException {
        final SessionConfig config = SettingsFile.read(Files.writeString(
                        folder.resolve("a.cfg"), "[SESSION]\nSenderCompID=A\nTargetCompID=B\nFileStorePath=" + folder))
                .get(0);
        try (AliasFile file = new AliasFile(config, own -> own.equals("own 0"))) {
            for (int i = 0; i < 50_000; i++) {
                file.put("own " + i, "sent " + i);
            }
        }
        Files.writeString(folder.resolve("FIX.4.4-A-B.aliases"), "cut\u0001sho", StandardOpenOption.APPEND);
        try (AliasFile file = new AliasFile(config, own -> false)) {
            file.put("next", "sent next");
        }
        try (AliasFile file = new AliasFile(config, own -> false)) {
            assertThat(file.aliasOf("own 0")).isEqualTo("sent 0");
            assertThat(file.aliasOf("own 1")).isNull();
            assertThat(file.aliasOf("cut")).isNull();
            assertThat(file.ownerOf("sent 49999")).isEqualTo("own 49999");
            assertThat(file.ownerOf("sent next")).isEqualTo("next");
        }
    }
}
