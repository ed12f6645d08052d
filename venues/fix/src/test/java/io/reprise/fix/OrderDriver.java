package io.reprise.fix;

import static io.reprise.fix.PlatformDriver.RUN;
import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.fix.internal.SettingsFile;
import io.reprise.fix.internal.message.Outgoing;
import io.reprise.fix.internal.message.Requests;
import io.reprise.fix.internal.orders.OrderEntry;
import io.reprise.fix.internal.orders.OrderRequestCopy;
import io.reprise.fix.internal.settings.ClientSettings;
import io.reprise.live.Listing;
import io.reprise.live.OrderRequest;
import io.reprise.live.RunDetails;
import io.reprise.live.RunInfo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Drives the order logic with no session under it. */
final class OrderDriver {
    final RecordingFeed recorded = new RecordingFeed();
    final List<Outgoing> sent = new ArrayList<>();
    final OrderEntry entry;
    private final Requests requests = new Requests(message -> {
        sent.add(message);
        return sent.size();
    });

    private record Details(
            List<String> symbols, List<Listing> listings, Map<String, String> checkpoints, boolean sharesAccount)
            implements RunDetails {}

    OrderDriver(Path folder, String lines) throws IOException {
        this(folder, lines, Map.of());
    }

    OrderDriver(Path folder, String lines, Map<String, String> checkpoints) throws IOException {
        entry = new OrderEntry(
                settings(folder, lines),
                new RunInfo(RUN, false, Duration.ZERO, Map.of()),
                new Details(List.of(), List.of(), checkpoints, false),
                recorded.feed,
                requests,
                () -> PlatformDriver.TIME + 1);
    }

    /** Settings that are never connected, with these lines over the usual ones. */
    static ClientSettings settings(Path folder, String lines) throws IOException {
        return ClientSettings.of(SettingsFile.read(Files.writeString(folder.resolve("logic.cfg"), """
                [DEFAULT]
                SenderCompID=CLIENT
                TargetCompID=VENUE
                SocketConnectHost=127.0.0.1
                SocketConnectPort=1
                FileStorePath=unused
                Symbols=ABC
                [SESSION]
                """ + lines)));
    }

    /** Gives the message that it made, as {@link #last} does. */
    String request(String type, OrderRequest order) {
        entry.request(type, OrderRequestCopy.of(order, false));
        return sent.isEmpty() ? "" : last();
    }

    void inquire(OrderRequest order) {
        entry.inquire(OrderRequestCopy.of(order, false));
    }

    /** An execution report for a buy of 10 ABC, order 1, with these fields over the usual ones. */
    void report(String fields) {
        receive("35=8|11=" + RUN + "-1|37=V1|17=X|55=ABC|54=1|38=10|39=0|14=0|6=0|" + fields);
    }

    void receive(String fields) {
        entry.onMessage(TextFields.of(fields));
    }

    /** Rejects the latest request as of a type that the venue does not take. */
    void refuse() {
        entry.onRejected(requests.trace(TextFields.of("35=j|380=3|45=" + sent.size())));
    }

    String lastValue(int tag) {
        return sent.get(sent.size() - 1).text(tag);
    }

    /** The latest message, by the order of its tags, and without those that differ each time. */
    String last() {
        final Outgoing message = sent.get(sent.size() - 1);
        final Map<Integer, String> fields = new TreeMap<>(message.fields());
        fields.keySet().removeAll(List.of(60, 584, 710, 715, 790));
        return fields.entrySet().stream()
                .map(Object::toString)
                .collect(Collectors.joining("|", "35=" + message.type() + "|", ""))
                .replace(RUN, "RUN");
    }

    void expect(String... calls) {
        assertThat(recorded.drain()).containsExactly(calls);
    }
}
