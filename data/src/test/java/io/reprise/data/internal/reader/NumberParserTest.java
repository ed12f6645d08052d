package io.reprise.data.internal.reader;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class NumberParserTest {
    @Test
    void shouldAgreeWithBigDecimalOnWhatIsAPlainNumberAndOnItsValue() {
        final Random random = new Random(11);
        final List<String> texts = IntStream.range(0, 50_000)
                .mapToObj(i -> random.ints(1 + random.nextInt(12), 0, 36)
                        .mapToObj(n -> String.valueOf("012345678901234567890123456789.../:é".charAt(n)))
                        .collect(Collectors.joining()))
                .toList();
        final byte[] bytes = String.join("\n", texts).getBytes(UTF_8);
        final NumberParser parser = new NumberParser('.');
        final List<String> wrong = new ArrayList<>();

        try (LineReader lines =
                new LineReader(new InputFile("x", "x", bytes.length, () -> new ByteArrayInputStream(bytes)), ',')) {
            for (String text : texts) {
                final BigDecimal read = lines.next() && parser.parsePlain(lines, 0)
                        ? BigDecimal.valueOf(parser.mantissa, -parser.exponent)
                        : null;
                final boolean plain = text.matches("\\d+\\.?\\d*|\\.\\d+");
                if (read == null ? plain : (!plain || read.compareTo(new BigDecimal(text)) != 0)) {
                    wrong.add(text);
                }
            }
        }
        assertThat(wrong).isEmpty();
    }
}
