package io.reprise.live.simulation;

import io.reprise.codecs.NewOrderDecoder;
import io.reprise.core.spi.event.Event;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BooleanSupplier;
import org.agrona.concurrent.UnsafeBuffer;

/** A connection in memory. Bytes come in pieces of any size, and a cut loses some of those that are on their way. */
final class SimulatedConnection {
    private final Strand up = new Strand();
    private final Strand down = new Strand();
    private final Random random;
    private boolean cut;

    private static final class Strand {
        private byte[] bytes = new byte[1024];
        private int written;
        private int read;
    }

    SimulatedConnection(Random random) {
        this.random = random;
    }

    ByteChannel clientEnd(BooleanSupplier acts) {
        return end(down, up, acts);
    }

    ByteChannel serverEnd() {
        return end(up, down, () -> true);
    }

    void cut() {
        for (Strand strand : cut ? List.<Strand>of() : List.of(up, down)) {
            strand.written -= random.nextInt(strand.written - strand.read + 1);
        }
        cut = true;
    }

    /** The ids of the new orders that the server has read. */
    List<Long> orders() {
        List<Long> ids = new ArrayList<>();
        UnsafeBuffer bytes = new UnsafeBuffer(up.bytes);
        Event frame = new Event();
        for (int at = 0;
                at + Event.HEADER_LENGTH <= up.read
                        && at + frame.wrap(bytes, at).length() <= up.read;
                at += frame.length()) {
            if (frame.type() == NewOrderDecoder.TEMPLATE_ID) {
                ids.add(frame.as(new NewOrderDecoder()).order());
            }
        }
        return ids;
    }

    private ByteChannel end(Strand in, Strand out, BooleanSupplier acts) {
        return new ByteChannel() {
            @Override
            public int read(ByteBuffer into) {
                int waiting = in.written - in.read;
                if (waiting == 0) {
                    return cut ? -1 : 0;
                }
                int count = Math.min(into.remaining(), random.nextInt(4) == 0 ? random.nextInt(waiting) : waiting);
                into.put(in.bytes, in.read, count);
                in.read += count;
                return count;
            }

            @Override
            public int write(ByteBuffer from) {
                int count = from.remaining();
                if (out.written + count > out.bytes.length) {
                    out.bytes = Arrays.copyOf(out.bytes, 2 * (out.written + count));
                }
                from.get(out.bytes, out.written, count);
                out.written += acts.getAsBoolean() && !cut ? count : 0;
                return count;
            }

            @Override
            public boolean isOpen() {
                return !cut;
            }

            @Override
            public void close() {
                cut = true;
            }
        };
    }
}
