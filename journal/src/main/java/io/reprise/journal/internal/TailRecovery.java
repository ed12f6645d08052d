package io.reprise.journal.internal;

import io.reprise.core.JournalException;
import io.reprise.core.spi.DurableFiles;
import io.reprise.journal.spi.JournalFormat;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.function.Consumer;

/**
 * Makes a journal ready to go on. It closes the last segment after its last intact record, so that a writer always
 * begins a new one, and sets aside whatever lies beyond. A crash at any step leaves a journal that this can do again.
 */
public final class TailRecovery {
    private static final int CHUNK = 256 << 10;

    private final JournalFiles files;
    private final Consumer<String> warnings;

    /** A part of a file that holds more than zeros. */
    private record Remnant(Path file, long from, long to) {}

    public TailRecovery(JournalFiles files, Consumer<String> warnings) {
        this.files = files;
        this.warnings = warnings;
    }

    /**
     * @param lastSequence the last record that the caller read
     * @return where the next segment begins
     * @throws JournalException if the journal lacks a segment, is damaged in its last ones, or does not end with that record
     */
    public Boundary recover(long lastSequence) throws IOException {
        final long latest = SegmentHead.latest(files);
        ClosedSegmentCheck.requireSoundBefore(files, latest);
        try (SegmentChain chain = new SegmentChain(files, SegmentHead.startOf(files, latest, lastSequence), true)) {
            while (chain.hasRecord() || chain.load(lastSequence, true)) {
                chain.take();
            }
            final SegmentReader last = chain.segment();
            if (last.sequence() != lastSequence) {
                throw files.damaged("it does not end with record " + lastSequence + ", as it did", last.sequence());
            }
            final long number = last.start().segment();
            final List<Long> later = segmentsAfter(number, lastSequence);
            if (last.hasBegun() && DurablePosition.read(files) == null) {
                warnings.accept("the journal in " + files.run() + " has lost its record of how far it was synced;"
                        + " it is intact through record " + lastSequence + ", and goes on from there");
            }
            for (long synced = latest; synced <= number; synced++) {
                forceIfKept(synced);
            }
            // From here on, whatever follows the last record is a torn tail.
            new DurablePosition(number, lastSequence).replace(files);
            setAside(last, later);
            for (long segment : later) {
                Files.delete(files.segment(segment));
            }
            DurableFiles.force(files.directory());
            final Boundary end = last.end();
            return end != null ? end : close(last);
        }
    }

    private void forceIfKept(long number) throws IOException {
        try {
            DurableFiles.force(files.segment(number));
        } catch (NoSuchFileException pruned) {
            // There is nothing left to keep.
        }
    }

    /** The latest first. */
    private List<Long> segmentsAfter(long number, long lastSequence) throws IOException {
        final NavigableSet<Long> later = files.segments().tailSet(number, false);
        for (long next : later) {
            final SegmentHead head = SegmentHead.read(files, next);
            if (head != null && head.compact()) {
                throw files.damaged(
                        "records are missing before its segment " + JournalFiles.nameOf(next), lastSequence);
            }
        }
        return List.copyOf(later.descendingSet());
    }

    private Boundary close(SegmentReader last) throws IOException {
        final long number = last.start().segment();
        final Boundary end = new Boundary(number + 1, last.sequence(), last.hash(), last.time());
        try (UninterruptibleFile file = new UninterruptibleFile(files.segment(number))) {
            file.truncate(last.file().afterDocument());
            file.force();
            new PlainAppender(file, last.file().afterDocument()).append(end.document(DocumentFormat.END));
            file.force();
        }
        return end;
    }

    private void setAside(SegmentReader last, List<Long> later) throws IOException {
        final List<Remnant> remnants = new ArrayList<>();
        for (long number : later) {
            remnants.add(0, remnantOf(files.segment(number), afterPreparation(files.segment(number))));
        }
        if (last.end() == null) {
            remnants.add(
                    0,
                    remnantOf(files.segment(last.start().segment()), last.file().afterDocument()));
        }
        remnants.removeIf(remnant -> remnant.to == remnant.from);
        if (remnants.isEmpty()) {
            return;
        }
        final Path partial = files.directory().resolve("torn" + DurableFiles.PARTIAL);
        long size = 0;
        try (UninterruptibleFile out = UninterruptibleFile.create(partial)) {
            for (Remnant remnant : remnants) {
                size = copy(remnant, out, size);
            }
        }
        String name = "torn-after-" + last.sequence();
        for (int copy = 2; Files.exists(partial.resolveSibling(name)); copy++) {
            name = "torn-after-" + last.sequence() + "-" + copy;
        }
        DurableFiles.publish(partial, partial.resolveSibling(name));
        warnings.accept("the journal was torn after record " + last.sequence() + ", beyond what had been synced, as by"
                + " a power cut; the run goes on from there, and the " + size + " bytes that followed are set aside in "
                + JournalFormat.directory(files.run()).resolve(name));
    }

    private static long afterPreparation(Path segment) throws IOException {
        try (QueueFile file = new QueueFile(segment)) {
            if (SegmentHead.kindAt(file) == DocumentFormat.PREPARED) {
                file.advance();
            }
            return file.afterDocument();
        }
    }

    private static Remnant remnantOf(Path file, long from) throws IOException {
        final byte[] zeros = new byte[CHUNK];
        final ByteBuffer chunk = ByteBuffer.allocate(CHUNK);
        long to = from;
        try (FileChannel in = FileChannel.open(file, StandardOpenOption.READ)) {
            for (long at = from; in.read(chunk.clear(), at) > 0; at += chunk.position()) {
                int used = chunk.position();
                if (!Arrays.equals(chunk.array(), 0, used, zeros, 0, used)) {
                    while (chunk.get(used - 1) == 0) {
                        used--;
                    }
                    to = at + used;
                }
            }
        }
        return new Remnant(file, from, to);
    }

    /** Returns the position after the copy. */
    private static long copy(Remnant remnant, UninterruptibleFile out, long position) throws IOException {
        final ByteBuffer chunk = ByteBuffer.allocate(CHUNK);
        try (FileChannel in = FileChannel.open(remnant.file, StandardOpenOption.READ)) {
            for (long at = remnant.from; at < remnant.to && in.read(chunk.clear(), at) > 0; at += chunk.position()) {
                out.write(
                        position + at - remnant.from, chunk.array(), (int) Math.min(chunk.position(), remnant.to - at));
            }
        }
        return position + remnant.to - remnant.from;
    }
}
