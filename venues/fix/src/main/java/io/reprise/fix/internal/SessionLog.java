package io.reprise.fix.internal;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.util.function.Consumer;
import quickfix.CompositeLogFactory;
import quickfix.FileLogFactory;
import quickfix.Log;
import quickfix.LogFactory;
import quickfix.SessionSettings;

/**
 * QuickFIX/J's file log, with the secrets redacted. It leaves out what comes while its disk is full: QuickFIX/J would
 * print a trace for each line, and the session must stay up for the run's cancels.
 */
public record SessionLog(Log file, File folder, Secrets secrets) implements Log, Closeable {
    private static final long MIN_FREE_BYTES = 64 << 10;

    /** Without {@code FileLogPath} the log discards everything, so that nothing goes to the screen. */
    public static Log open(SessionConfig config, SessionSettings settings) {
        return config.has("FileLogPath")
                ? new SessionLog(
                        new FileLogFactory(settings).create(config.id()),
                        new File(config.require("FileLogPath")),
                        config.secrets())
                : new CompositeLogFactory(new LogFactory[0]).create(config.id());
    }

    @Override
    public void clear() {
        // QuickFIX/J calls this when it resets the sequence numbers, which is no reason to lose the log.
    }

    @Override
    public void onIncoming(String message) {
        write(file::onIncoming, message);
    }

    @Override
    public void onOutgoing(String message) {
        write(file::onOutgoing, message);
    }

    @Override
    public void onEvent(String text) {
        write(file::onEvent, text);
    }

    @Override
    public void onErrorEvent(String text) {
        onEvent(text);
    }

    @Override
    public void close() throws IOException {
        if (file instanceof Closeable closeable) {
            closeable.close();
        }
    }

    /** A file system that does not state its size gives 0 for both. */
    private void write(Consumer<String> log, String text) {
        if (folder.getUsableSpace() > MIN_FREE_BYTES + text.length() || folder.getTotalSpace() == 0) {
            log.accept(secrets.redact(text));
        }
    }
}
