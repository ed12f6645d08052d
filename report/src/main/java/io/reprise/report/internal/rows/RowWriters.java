package io.reprise.report.internal.rows;

import io.reprise.report.spi.CsvWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Function;

/**
 * The CSV writers of one pass. A pass books the run's opening before it is known where its rows go, so until then they wait
 * in memory.
 */
public final class RowWriters implements RowSink {
    private final Map<RowFile, Route> routes = new EnumMap<>(RowFile.class);

    private static final class Route extends OutputStream {
        private final ByteArrayOutputStream waiting = new ByteArrayOutputStream();
        private final CsvWriter writer;
        private OutputStream out = waiting;

        Route(String heading) {
            writer = new CsvWriter(this, heading);
        }

        @Override
        public void write(int b) throws IOException {
            out.write(b);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            out.write(bytes, offset, length);
        }
    }

    @Override
    public CsvWriter open(RowFile file, String heading) {
        final Route route = new Route(heading);
        routes.put(file, route);
        return route.writer;
    }

    /**
     * Sends each file's further rows to its stream.
     *
     * @param withWaiting whether the heading and the rows so far go there first; if not, they are dropped
     */
    public void connect(Function<RowFile, OutputStream> streams, boolean withWaiting) throws IOException {
        flush();
        for (Map.Entry<RowFile, Route> entry : routes.entrySet()) {
            final Route route = entry.getValue();
            route.out = streams.apply(entry.getKey());
            if (withWaiting) {
                route.waiting.writeTo(route.out);
            }
        }
    }

    public void flush() {
        routes.values().forEach(route -> route.writer.flush());
    }
}
