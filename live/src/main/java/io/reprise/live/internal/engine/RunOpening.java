package io.reprise.live.internal.engine;

import io.reprise.api.Json;
import io.reprise.codecs.AccountStateDecoder;
import io.reprise.codecs.BalancesStateDecoder;
import io.reprise.codecs.CheckpointDecoder;
import io.reprise.codecs.NoticeDecoder;
import io.reprise.codecs.OpenOrdersDecoder;
import io.reprise.codecs.TextCheckpointDecoder;
import io.reprise.core.RepriseException;
import io.reprise.core.spi.event.Event;
import io.reprise.live.RunInfo;
import io.reprise.live.internal.venue.OpeningAccount;
import io.reprise.live.internal.venue.PlatformLink;
import io.reprise.live.internal.venue.Platforms;
import io.reprise.live.internal.venue.Routing;
import io.reprise.live.internal.venue.VenueSession;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A run that has yet to open. It starts the platforms, and waits until each has said what it offers and holds. */
final class RunOpening {
    /** What came before the run had opened, and is for it. */
    private final List<Early> early = new ArrayList<>();

    private final RunSettings runSettings;
    private final SessionSettings settings;
    private final LiveEnvironment environment;
    private final List<PlatformLink> links;
    private final List<OpeningAccount> accounts;
    private final Routing routing;
    private final @Nullable Inheritance inheritance;

    private record Early(PlatformLink link, Event event) {}

    RunOpening(
            RunSettings runSettings,
            SessionSettings settings,
            LiveEnvironment environment,
            Platforms platforms,
            List<PlatformLink> links) {
        this.runSettings = runSettings;
        this.settings = settings;
        this.environment = environment;
        this.links = links;
        inheritance = runSettings.inheritance();
        accounts = links.stream()
                .map(link ->
                        new OpeningAccount(link, settings.answerWithin(), runSettings.adopt(), environment.warnings()))
                .toList();
        routing = new Routing(
                platforms,
                runSettings.symbols(),
                inheritance == null ? List.of() : inheritance.old().routes());
    }

    void startPlatforms() {
        for (PlatformLink link : links) {
            final boolean dataOnly = runSettings.paper() || routing.isDataOnly(link.name());
            final List<String> symbols = routing.symbolsAt(link.name());
            if (inheritance == null) {
                link.start(
                        new RunInfo(runSettings.id(), dataOnly, Duration.ofNanos(runSettings.backfill()), Map.of()),
                        new PlatformLink.Details(symbols, List.of(), Map.of(), settings.sharedAccount()),
                        Map.of());
            } else {
                final RunState old = inheritance.old();
                final RunInfo info = new RunInfo(
                        old.id(), dataOnly, Duration.ZERO, old.info(link.index).checkpoints());
                VenueSession.start(link, old, info, symbols, settings.sharedAccount());
            }
        }
    }

    /** On a shared account, neither the cash nor the positions are the run's. */
    void onConnected(PlatformLink link) {
        accounts.get(link.index)
                .onConnected(!link.isDataOnly() && inheritance == null && !settings.sharedAccount(), ticks());
    }

    void onDisconnected(PlatformLink link) {
        accounts.get(link.index).onDisconnected();
    }

    /** Before the run opens, a report can only be for another run's order, or for one that it inherits. */
    void onEvent(PlatformLink link, Event event) {
        switch (event.type()) {
            case AccountStateDecoder.TEMPLATE_ID, BalancesStateDecoder.TEMPLATE_ID ->
                accounts.get(link.index).onAccount(event, ticks());
            case OpenOrdersDecoder.TEMPLATE_ID -> accounts.get(link.index).onOpenOrders(event, ticks());
            case CheckpointDecoder.TEMPLATE_ID, TextCheckpointDecoder.TEMPLATE_ID ->
                early.add(new Early(link, event.copy()));
            case NoticeDecoder.TEMPLATE_ID ->
                environment
                        .warnings()
                        .accept(link.label(
                                Json.parse(event.as(new NoticeDecoder()).text())
                                        .get("text")
                                        .asText()));
            default -> {
                if (inheritance != null) {
                    inheritance.requireNotBehind(event);
                    early.add(new Early(link, event.copy()));
                }
            }
        }
    }

    void poll() {
        final long ticks = ticks();
        accounts.forEach(account -> account.poll(ticks));
    }

    boolean isReady() {
        return accounts.stream().allMatch(OpeningAccount::isReady);
    }

    /** @throws RepriseException if the run is refused, or the strategy fails while it sets up */
    RunState open() {
        return new RunOpener(
                        runSettings, environment, links, routing, new Adoption(runSettings, settings, links, accounts))
                .open(settings);
    }

    void replayEarly(BiConsumer<PlatformLink, Event> session) {
        early.forEach(held -> session.accept(held.link, held.event));
    }

    private long ticks() {
        return environment.ticks().nanoTime();
    }
}
