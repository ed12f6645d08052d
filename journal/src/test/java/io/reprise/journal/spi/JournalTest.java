package io.reprise.journal.spi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.codecs.LogDecoder;
import io.reprise.codecs.LogEncoder;
import io.reprise.core.BadInputException;
import io.reprise.core.JournalException;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.journal.internal.DocumentFormat;
import io.reprise.journal.internal.QueueFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.queue.ChronicleQueue;
import net.openhft.chronicle.queue.ExcerptTailer;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueueBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JournalTest {
    private final EventWriter writer = new EventWriter();

    @TempDir
    Path run;

    @Test
    void shouldFindTheSameDocumentsAsChroniclesOwnTailer() throws IOException {
        // Enough for several of Chronicle's index blocks, and one large record. Two documents open a segment.
        SegmentSettings oneSegment = SegmentSettings.DEFAULTS.withSegmentBytes(1 << 30);
        try (JournalWriter journal = JournalWriter.open(run, null, oneSegment, 0, warning -> {})) {
            for (int i = 1; i <= 1_200_000; i++) {
                journal.append(line(i, "x".repeat(i == 777 ? 900_000 : i % 41)));
            }
            assertTailerFindsTheSame(1_200_000 + 2);
        }
    }

    private void assertTailerFindsTheSame(int documents) throws IOException {
        try (ChronicleQueue queue = SingleChronicleQueueBuilder.binary(JournalFormat.directory(run))
                        .readOnly(true)
                        .build();
                ExcerptTailer tailer = queue.createTailer();
                QueueFile file = new QueueFile(JournalFormat.file(run))) {
            Bytes<byte[]> theirs = Bytes.allocateElasticOnHeap();
            int same = 0;
            while (tailer.readBytes(theirs.clear()) && file.peek() == QueueFile.Found.DOCUMENT) {
                same += Arrays.equals(
                                theirs.toByteArray(),
                                Arrays.copyOfRange(
                                        file.buffer().byteArray(), file.offset(), file.offset() + file.length()))
                        ? 1
                        : 0;
                file.advance();
            }

            assertThat(same).isEqualTo(documents);
            assertThat(file.peek()).isEqualTo(QueueFile.Found.NOTHING);
            assertThat(file.position())
                    .as("it crossed from one mapped chunk to the next")
                    .isGreaterThan(64 << 20);
        }
    }

    @Test
    void shouldKeepASecondWriterOutAndLetItGoOnAfterwards() {
        try (JournalWriter first = JournalWriter.create(run, JournalWriter.BATCHED)) {
            first.append(line(1, "a"));

            assertThat(WriterLock.isHeld(run)).isTrue();
            assertThatThrownBy(() -> WriterLock.take(run))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("held by a running process");
        }
        assertThatThrownBy(() -> JournalWriter.create(run, 0)).hasMessageContaining("already holds a journal");
        try (JournalWriter second =
                JournalWriter.open(run, WriterLock.take(run), SegmentSettings.DEFAULTS, 1, warning -> {})) {
            second.append(line(2, "b"));
        }

        assertThat(read()).containsExactly("a", "b");
        assertThat(WriterLock.isHeld(run)).isFalse();
    }

    @Test
    void shouldFollowAWriter() {
        try (JournalWriter journal = JournalWriter.create(run, JournalWriter.EACH_RECORD)) {
            journal.append(line(1, "n1"));
            try (JournalReader reader = JournalReader.open(run)) {
                for (int i = 1; i <= 3; i++) {
                    assertThat(reader.poll().as(new LogDecoder()).text()).isEqualTo("n" + i);
                    assertThat(reader.poll()).isNull();
                    journal.append(line(i + 1, "n" + (i + 1)));
                }
            }
        }
    }

    @Test
    void shouldTellAHoleFromTheEnd() throws IOException {
        List<Long> documents = writeThree();
        overwrite(documents.get(2), 1 << 31);
        assertThat(read()).as("a last document that was never committed").containsExactly("a", "b");

        overwrite(documents.get(0), 1 << 31);
        assertThatThrownBy(this::read)
                .isInstanceOf(JournalException.class)
                .hasMessageContaining("missing from its middle")
                .hasMessageEndingWith("number is 0");
    }

    @Test
    void shouldRefuseANewerFormatByName() throws IOException {
        long first = writeThree().get(0);
        overwrite(first + 4 + DocumentFormat.VERSION_OFFSET, 3);
        assertThatThrownBy(this::read).as("a changed version alone is damage").isInstanceOf(JournalException.class);

        try (QueueFile file = new QueueFile(JournalFormat.file(run))) {
            while (file.peek() == QueueFile.Found.DOCUMENT && file.position() < first) {
                file.advance();
            }
            overwrite(
                    first + 4 + DocumentFormat.CRC_OFFSET,
                    DocumentFormat.checksum(new CRC32C(), file.buffer().byteArray(), file.offset(), file.length()));
        }
        assertThatThrownBy(this::read)
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("format version 3")
                .hasMessageContaining("reads up to 2");
    }

    @Test
    void shouldCreateNothingWhenReading() {
        assertThatThrownBy(() -> JournalReader.open(run.resolve("absent"))).isInstanceOf(BadInputException.class);
        assertThat(run).isEmptyDirectory();
    }

    private List<Long> writeThree() {
        try (JournalWriter journal = JournalWriter.create(run, JournalWriter.BATCHED)) {
            for (int i = 0; i < 3; i++) {
                journal.append(line(i + 1, "abc".substring(i, i + 1)));
                journal.flush();
            }
        }
        List<Long> positions = new ArrayList<>();
        try (QueueFile file = new QueueFile(JournalFormat.file(run))) {
            for (; file.peek() == QueueFile.Found.DOCUMENT; file.advance()) {
                positions.add(file.position());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return positions.subList(positions.size() - 3, positions.size());
    }

    private void overwrite(long position, int word) throws IOException {
        try (FileChannel file = FileChannel.open(JournalFormat.file(run), StandardOpenOption.WRITE)) {
            file.write(ByteBuffer.allocate(4).order(ByteOrder.LITTLE_ENDIAN).putInt(0, word), position);
        }
    }

    private List<String> read() {
        List<String> lines = new ArrayList<>();
        try (JournalReader reader = JournalReader.open(run)) {
            for (Event event = reader.next(); event != null; event = reader.next()) {
                lines.add(event.as(new LogDecoder()).text());
            }
        }
        return lines;
    }

    private Event line(long sequence, String text) {
        return writer.finish(
                        writer.begin(new LogEncoder(), EventWriter.room(text)).text(text), 0)
                .sequence(sequence);
    }
}
