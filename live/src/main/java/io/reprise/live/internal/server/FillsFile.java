package io.reprise.live.internal.server;

import io.reprise.api.Side;
import io.reprise.core.spi.config.Terms;
import io.reprise.core.spi.ledger.LedgerListener;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.report.spi.CsvWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.agrona.CloseHelper;

/** The server's own {@code fills.csv}, with each line written as the fill is made. */
public final class FillsFile implements LedgerListener, AutoCloseable {
    private final OutputStream out;
    private final CsvWriter csv;
    private long sequence;
    private long time;

    public FillsFile(Path folder) {
        try {
            out = Files.newOutputStream(folder.resolve("fills.csv"), StandardOpenOption.CREATE_NEW);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        csv = new CsvWriter(out, "seq,time,order,symbol,side,quantity,price,fee,tag");
        csv.flush();
    }

    /** The number and time of the message that is about to be booked. */
    public void at(long number, long now) {
        sequence = number;
        time = now;
    }

    @Override
    public void onFill(OrderState order, long quantity, long price, long fee) {
        final Terms terms = order.position().terms();
        csv.whole(sequence)
                .time(time)
                .whole(order.id())
                .text(terms.symbol())
                .text(order.side() == Side.BUY ? "buy" : "sell")
                .decimal(quantity, terms.precision().quantity())
                .decimal(price, terms.precision().price())
                .decimal(fee, terms.precision().money())
                .text(order.tag())
                .end();
        csv.flush();
    }

    @Override
    public void close() {
        CloseHelper.quietClose(out);
    }
}
