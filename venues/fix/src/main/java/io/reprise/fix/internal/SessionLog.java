package io.reprise.fix.internal;

import java.io.Closeable;
import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import quickfix.FileLogFactory;
import quickfix.Log;
import quickfix.LogFactory;
import quickfix.SessionSettings;

/** QuickFIX/J's file log, if {@code FileLogPath} asks for one, without the secrets. Nothing goes to the screen. */
public final class SessionLog implements Log, Closeable {
    private final @Nullable Log file;
    private final Secrets secrets;
    private final Consumer<String> errors;

    private SessionLog(@Nullable Log file, Secrets secrets, Consumer<String> errors) {
        this.file = file;
        this.secrets = secrets;
        this.errors = errors;
    }

    /** @param errors hears what QuickFIX/J tells only its log */
    public static LogFactory factory(SessionConfig config, SessionSettings settings, Consumer<String> errors) {
        return id -> new SessionLog(
                config.has("FileLogPath") ? new FileLogFactory(settings).create(id) : null, config.secrets(), errors);
    }

    @Override
    public void clear() {
        // A reset of the sequence numbers is no reason to lose the record of what was said.
    }

    @Override
    public void onIncoming(String message) {
        if (file != null) {
            file.onIncoming(secrets.hide(message));
        }
    }

    @Override
    public void onOutgoing(String message) {
        if (file != null) {
            file.onOutgoing(secrets.hide(message));
        }
    }

    @Override
    public void onEvent(String text) {
        if (file != null) {
            file.onEvent(secrets.hide(text));
        }
    }

    @Override
    public void onErrorEvent(String text) {
        onEvent(text);
        errors.accept(secrets.hide(text));
    }

    @Override
    public void close() throws IOException {
        if (file instanceof Closeable closeable) {
            closeable.close();
        }
    }
}
