package io.reprise.report.spi.html;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BrowserOpeningTest {
    @TempDir
    Path folder;

    @Test
    void shouldHandThePageToTheBrowserAsOneUri() throws IOException {
        assumeTrue(Files.isExecutable(Path.of("/bin/sh")), "there is no /bin/sh");
        final Path browser = Files.writeString(folder.resolve("browser"), "#!/bin/sh\necho \"$# $1\" > \"$0.out\"\n");
        assertThat(browser.toFile().setExecutable(true)).isTrue();
        assertThat(Browser.open(folder.resolve("a b;c/report.html"), browser.toString()))
                .isTrue();
        assertThat(folder.resolve("browser.out")).hasContent("1 " + folder.toUri() + "a%20b;c/report.html");
    }

    @Test
    void shouldSayWhenThereIsNoBrowser() {
        assertThat(Browser.open(folder, folder.resolve("missing").toString())).isFalse();
    }
}
