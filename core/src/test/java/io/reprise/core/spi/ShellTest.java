package io.reprise.core.spi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShellTest {
    @ParameterizedTest
    @ValueSource(strings = {"a b", "it's", "\"$HOME\" `id` \\", "a\nb'\\n!", "\033]0;x\0071", "*", "=x", "~", "#", ""})
    void shouldQuoteAWordSoThatBashReadsItBack(String word) throws IOException {
        Process bash = new ProcessBuilder("bash", "-c", "printf '<%s>' " + Shell.quote(word)).start();

        assertThat(new String(bash.getInputStream().readAllBytes(), UTF_8)).isEqualTo("<" + word + ">");
        assertThat(Shell.quote(word)).doesNotContainPattern("\\p{Cc}");
    }

    @Test
    void shouldKeepAFolderFromPassingForAnOption() {
        assertThat(Shell.command("replay", Path.of("-run"), Path.of("@a b"), "--step"))
                .endsWith(" replay ./-run './@a b' --step");
    }
}
