package io.reprise.core.spi;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Json;
import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import org.junit.jupiter.api.Test;

class TerminalTest {
    private static final String HOSTILE =
            "A\033[2J\r\n\t\177" + (char) 0x9B + (char) 0x202E + (char) 0x2028 + "é😀" + Character.toString(0xE0001);

    @Test
    void shouldShowControlsAsEscapes() {
        assertThat(Terminal.line(HOSTILE))
                .isEqualTo("A\\u001b[2J\\u000d\\n\\u0009\\u007f\\u009b\\u202e\\u2028é😀\\udb40\\udc01");
        assertThat(Terminal.lines("a\r\n\tb")).isEqualTo("a\\u000d\n\tb");
    }

    @Test
    void shouldKeepTheMeaningOfJson() throws IOException {
        StringWriter text = new StringWriter();
        Terminal.escaping(text).write(Json.of(List.of(HOSTILE)).toPrettyString());

        assertThat(text.toString()).doesNotContainPattern("[\\p{Cc}\\p{Cf}&&[^\n]]");
        assertThat(Json.parse(text.toString()).elements().get(0).asText()).isEqualTo(HOSTILE);
    }
}
