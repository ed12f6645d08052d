package io.reprise.fix;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.JvmFlags;
import io.reprise.fix.internal.SettingsFile;
import io.reprise.fix.internal.client.ClientSettings;
import io.reprise.fix.internal.client.FixClient;
import io.reprise.live.Feed;
import io.reprise.live.OrderRequest;
import io.reprise.live.Platform;
import io.reprise.live.RunInfo;
import io.reprise.live.Subscription;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import quickfix.field.MsgType;

/**
 * A {@link Platform} that speaks FIX 4.4, as an ordinary QuickFIX settings file describes. The engine thread only copies
 * each request and hands it to a thread of the platform's own.
 */
public final class FixPlatform implements Platform {
    private final ClientSettings settings;
    private final FixHook hook;
    private @Nullable FixClient client;

    private FixPlatform(ClientSettings settings, FixHook hook) {
        this.settings = settings;
        this.hook = hook;
    }

    /**
     * Reads the settings, and connects to nothing yet.
     *
     * @throws BadInputException if they are wrong, or name an environment variable that is not set
     */
    public static FixPlatform of(Path settings) {
        return of(settings, message -> {});
    }

    /** As {@link #of(Path)}, with a hook for the venue's own tags. */
    public static FixPlatform of(Path settings, FixHook hook) {
        JvmFlags.require();
        return new FixPlatform(ClientSettings.of(SettingsFile.read(settings)), hook);
    }

    @Override
    public void start(RunInfo run, Feed feed) {
        client = new FixClient(settings, hook, run, feed);
        client.start();
    }

    @Override
    public void subscribe(List<Subscription> subscriptions) {
        client().subscribe(List.copyOf(subscriptions));
    }

    @Override
    public void send(OrderRequest order) {
        client().request(MsgType.ORDER_SINGLE, order);
    }

    @Override
    public void cancel(OrderRequest order) {
        client().request(MsgType.ORDER_CANCEL_REQUEST, order);
    }

    @Override
    public void replace(OrderRequest order) {
        client().request(MsgType.ORDER_CANCEL_REPLACE_REQUEST, order);
    }

    @Override
    public void inquire(OrderRequest order) {
        client().inquire(order);
    }

    @Override
    public void requestAccount() {
        client().requestAccount();
    }

    @Override
    public void close() {
        if (client != null) {
            client.close();
        }
    }

    private FixClient client() {
        return Objects.requireNonNull(client, "the platform has not been started");
    }
}
