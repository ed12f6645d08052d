package io.reprise.fix.internal;

import java.io.Closeable;
import java.io.IOException;
import quickfix.CompositeLogFactory;
import quickfix.FileLogFactory;
import quickfix.Log;
import quickfix.LogFactory;
import quickfix.SessionSettings;

/** QuickFIX/J's file log, with the secrets redacted. */
public record SessionLog(Log file, Secrets secrets) implements Log, Closeable {

    /** Without {@code FileLogPath} the log discards everything, so that nothing goes to the screen. */
    public static Log open(SessionConfig config, SessionSettings settings) {
        return config.has("FileLogPath")
                ? new SessionLog(new FileLogFactory(settings).create(config.id()), config.secrets())
                : new CompositeLogFactory(new LogFactory[0]).create(config.id());
    }

    @Override
    public void clear() {
        // QuickFIX/J calls this when it resets the sequence numbers, which is no reason to lose the log.
    }

    @Override
    public void onIncoming(String message) {
        file.onIncoming(secrets.redact(message));
    }

    @Override
    public void onOutgoing(String message) {
        file.onOutgoing(secrets.redact(message));
    }

    @Override
    public void onEvent(String text) {
        file.onEvent(secrets.redact(text));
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
}
