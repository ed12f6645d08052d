package io.reprise.fix;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.JvmFlags;
import io.reprise.fix.internal.SettingsFile;
import io.reprise.fix.internal.client.FixClient;
import io.reprise.fix.internal.message.MessageType;
import io.reprise.fix.internal.orders.ClientOrderId;
import io.reprise.fix.internal.settings.ClientSettings;
import io.reprise.live.Feed;
import io.reprise.live.OpenOrder;
import io.reprise.live.OrderRequest;
import io.reprise.live.Platform;
import io.reprise.live.RunDetails;
import io.reprise.live.RunInfo;
import io.reprise.live.Subscription;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Platform} that speaks FIX 4.2, 4.4 or 5.0 SP2, as an ordinary QuickFIX settings file describes. The engine thread only copies
 * each request and hands it to a thread of the platform's own.
 */
public final class FixPlatform implements Platform {
    private final ClientSettings settings;
    private final FixHook hook;

    /** The orders that were adopted before the start. */
    private final Map<Long, ClientOrderId> adopted = new HashMap<>();

    private @Nullable RunDetails details;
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
        final ClientSettings read = ClientSettings.of(SettingsFile.read(settings));
        FixClient.check(read);
        return new FixPlatform(read, hook);
    }

    @Override
    public void prepare(RunDetails run) {
        details = run;
    }

    @Override
    public void start(RunInfo run, Feed feed) {
        client = new FixClient(settings, hook, run, details, feed);
        adopted.forEach(client::adopt);
        client.start();
    }

    @Override
    public void subscribe(List<Subscription> subscriptions) {
        client().subscribe(List.copyOf(subscriptions));
    }

    @Override
    public void send(OrderRequest order) {
        client().request(MessageType.NEW_ORDER, order);
    }

    @Override
    public void cancel(OrderRequest order) {
        client().request(MessageType.CANCEL, order);
    }

    @Override
    public void replace(OrderRequest order) {
        client().request(MessageType.REPLACE, order);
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
    public boolean requestOpenOrders() {
        if (settings.requestsOpenOrders()) {
            client().requestOpenOrders();
        }
        return settings.requestsOpenOrders();
    }

    @Override
    public boolean adopt(long order, OpenOrder earlier) {
        final ClientOrderId id = ClientOrderId.parse(earlier.id());
        if (id != null && client != null) {
            client.adopt(order, id);
        } else if (id != null) {
            adopted.put(order, id);
        }
        return id != null;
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
