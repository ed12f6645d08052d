package io.reprise.report.internal.page;

import io.reprise.report.internal.measure.AnalysisListener;
import io.reprise.report.internal.measure.Portfolio;
import io.reprise.report.internal.measure.ProfitCursor;
import io.reprise.report.spi.StagingFolder;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Every point of one run's curve, kept on disk until the other runs have been read. */
final class CurveFile implements AnalysisListener, ProfitCursor {
    private final StagingFolder staging;
    private final Path file;
    private final DataOutputStream out;
    private @Nullable DataInputStream in;
    private long unread;
    private long time;
    private long profit;
    private double buyAndHold;

    CurveFile(StagingFolder staging, int run) {
        this.staging = staging;
        file = staging.scratch("curve-" + run);
        out = new DataOutputStream(new BufferedOutputStream(staging.open(file)));
    }

    @Override
    public void onPoint(long at, Portfolio portfolio) {
        try {
            out.writeLong(at);
            out.writeLong(portfolio.profit());
            out.writeDouble(portfolio.buyAndHold());
            unread++;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public boolean next() {
        if (unread == 0) {
            return false;
        }
        try {
            if (in == null) {
                out.close();
                in = new DataInputStream(new BufferedInputStream(staging.read(file)));
            }
            time = in.readLong();
            profit = in.readLong();
            buyAndHold = in.readDouble();
            unread--;
            return true;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public long time() {
        return time;
    }

    @Override
    public long profit() {
        return profit;
    }

    @Override
    public double buyAndHold() {
        return buyAndHold;
    }
}
