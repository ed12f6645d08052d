package io.reprise.live.internal.engine;

import io.reprise.api.Json;
import io.reprise.codecs.Bool;
import io.reprise.codecs.ConnectedDecoder;
import io.reprise.codecs.DebtAdoptedEncoder;
import io.reprise.codecs.FlagsAllowedEncoder;
import io.reprise.codecs.LiveOpenedEncoder;
import io.reprise.codecs.ModeCode;
import io.reprise.codecs.PhaseCode;
import io.reprise.codecs.WarningDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.RepriseException;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.ConfigBuilder;
import io.reprise.core.spi.engine.DataRequest;
import io.reprise.core.spi.engine.Sequencer;
import io.reprise.core.spi.event.ControlEvents;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.math.Scale;
import io.reprise.core.spi.time.Times;
import io.reprise.live.internal.feed.LiveMessages;
import io.reprise.live.internal.money.OfferedTerms;
import io.reprise.live.internal.venue.PlatformLink;
import io.reprise.live.internal.venue.Route;
import io.reprise.live.internal.venue.Routing;
import io.reprise.live.internal.wire.FramedConnection;
import io.reprise.replay.spi.LoadedStrategyCode;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Opens a new run on what its platforms offer. Nothing is kept unless the strategy gets through {@code onPrepare}. */
final class RunOpener {
    /** For each platform's name and symbol that is in use, the run's symbol. */
    private final Map<List<String>, String> used = new HashMap<>();

    private final RunSettings runSettings;
    private final LiveEnvironment environment;
    private final List<PlatformLink> links;
    private final Routing routing;
    private final Adoption adoption;
    private final boolean lockstep;
    private final @Nullable Inheritance inheritance;

    RunOpener(
            RunSettings runSettings,
            LiveEnvironment environment,
            List<PlatformLink> links,
            Routing routing,
            Adoption adoption) {
        this.runSettings = runSettings;
        this.environment = environment;
        this.links = links;
        this.routing = routing;
        this.adoption = adoption;
        lockstep = links.stream().anyMatch(link -> link.connected().lockstep() == Bool.TRUE);
        inheritance = runSettings.inheritance();
    }

    /** @throws RepriseException if the run is refused, or the strategy fails while it sets up */
    RunState open(SessionSettings settings) {
        if (lockstep && links.size() > 1) {
            throw new BadInputException(
                    "a server in lockstep sets the run's time, so it must be its only platform; start it without --lockstep");
        }
        final List<Event> records = new ArrayList<>();
        final List<Route> supplied = routing.supplied(links);
        final Config config = OfferedTerms.configure(
                runSettings.config(),
                supplied.stream().map(this::termsOf).filter(Objects::nonNull).toList());
        final BigDecimal cash = adoption.cash(config.account().currency());
        final RunState run = new RunState(
                header(config, cash), runSettings.code().newInstance(), record -> records.add(record.copy()));
        final Sequencer sequencer = run.sequencer();
        sequencer.open(time());
        final String id = runSettings.id();
        sequencer.note(EventWriter.encode(
                new LiveOpenedEncoder(),
                out -> out.lockstep(EnumCodes.of(lockstep))
                        .backfill(runSettings.backfill())
                        .run(id),
                id));
        sequencer.note(LiveMessages.withoutFields(new FlagsAllowedEncoder()));
        if (hasNames()) {
            links.forEach(link ->
                    sequencer.note(RunVenues.definition(link.index, link.name(), featuresOf(link), link.isDataOnly())));
        }
        if (inheritance != null) {
            sequencer.input(inheritance.began());
        } else if (cash != null && cash.signum() < 0) {
            sequencer.input(EventWriter.encode(new DebtAdoptedEncoder(), out -> Decimals.put(out.cash(), cash)));
        }
        if (!lockstep || runSettings.backfill() > 0 || inheritance != null) {
            sequencer.input(ControlEvents.phase(PhaseCode.BACKFILL));
        }
        supplied.forEach(route -> define(run, route, infoOf(route)));
        adoption.takePositions(run);
        sequencer.start();
        requireNoFailure(run);
        run.processor().dataRequests().forEach(request -> define(run, request));
        adoption.takePositions(run);
        adoption.warnOfTheRest(run);
        sequencer.prepare();
        requireNoFailure(run);
        run.onPrepared();
        adoption.takeOrders(run);
        requireNoFailure(run);
        if (inheritance == null) {
            writeOpening(run, records);
        } else {
            inheritance.begin(run, links.stream().anyMatch(RunOpener::keepsSubscription));
            writeOpening(run, records);

            inheritance.complete(run, new InputSequencer(run, environment, settings, () -> {}), environment);
        }
        return run;
    }

    private long time() {
        if (inheritance != null) {
            return inheritance.openingTime();
        }
        if (!lockstep && runSettings.backfill() == 0) {
            return environment.wall().nanoTime();
        }
        final long byWallClock = environment.wall().nanoTime() - runSettings.backfill();
        return links.stream()
                .mapToLong(link -> link.connected().opening())
                .map(begins -> begins != Times.NEVER ? begins : byWallClock)
                .min()
                .orElseThrow();
    }

    /** The configuration cannot hold a debt, so that has a record of its own. */
    private RunHeader header(Config config, @Nullable BigDecimal venuesCash) {
        final BigDecimal cash = inheritance != null ? inheritance.cash() : venuesCash;
        final ConfigBuilder settings = new ConfigBuilder();
        settings.use(config);
        if (cash != null) {
            final Scale money = config.precision().money();
            settings.set(
                    "account.cash",
                    money.toDecimal(money.rounded(cash.max(BigDecimal.ZERO))).stripTrailingZeros());
        }
        return LoadedStrategyCode.header(
                runSettings.code(),
                runSettings.paper() ? ModeCode.PAPER : ModeCode.LIVE,
                runSettings.arguments(),
                settings.config(),
                runSettings.seed(),
                links.stream()
                        .filter(link -> !link.isDataOnly())
                        .mapToLong(RunOpener::featuresOf)
                        .reduce(RunHeader.ALL_FEATURES, (a, b) -> a & b));
    }

    private @Nullable Json termsOf(Route route) {
        return linkOf(route.orderVenue()).terms.of(route.orderSymbol());
    }

    /** A run's only platform, if it has no name, needs no notes. */
    private boolean hasNames() {
        return !links.get(0).name().isEmpty();
    }

    private static long featuresOf(PlatformLink link) {
        return link.connected().features() & RunHeader.ALL_FEATURES;
    }

    /** Whether the platform is a server that hangs up if a run changes its subscription. */
    private static boolean keepsSubscription(PlatformLink link) {
        final ConnectedDecoder connected = link.connected();
        return connected.protocol() != 0 && (connected.features() & FramedConnection.TAKES_SUCCESSORS) == 0;
    }

    private StreamInfo infoOf(Route route) {
        return linkOf(route.dataVenue())
                .offered(route.dataSymbol())
                .named(route.symbol())
                .withTradable(
                        linkOf(route.orderVenue()).offered(route.orderSymbol()).tradable());
    }

    private PlatformLink linkOf(String name) {
        return links.stream()
                .filter(link -> link.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    private void define(RunState run, DataRequest request) {
        if (!request.database().isEmpty()) {
            throw new BadInputException("the strategy connects " + request.name() + " from the database "
                    + request.database() + ", but a live run has only its platform's data");
        }
        final Route route = routing.find(request.name(), links);
        final StreamInfo info = infoOf(route);
        if (request.tradable() && !info.tradable()) {
            throw new BadInputException("the platform does not trade " + info.symbol() + "; use connectStream");
        }
        define(run, route, info.withTradable(request.tradable()));
    }

    private void define(RunState run, Route route, StreamInfo info) {
        if (info.tradable()
                && !runSettings.paper()
                && linkOf(route.orderVenue()).isDataOnly()) {
            throw new BadInputException(route.orderVenue() + " only gives data, as no route sends it orders, so "
                    + route.symbol() + " cannot be traded there; give it a --route");
        }
        claim(route.dataVenue(), route.dataSymbol(), route);
        claim(route.orderVenue(), route.orderSymbol(), route);
        final int stream = run.streams().size();
        run.sequencer().input(info.encode(stream, 0));
        if (hasNames()) {
            run.sequencer().note(run.venues.routed(stream, route));
        }
        final Json terms = termsOf(route);
        if (terms != null && info.tradable()) {
            run.sequencer().input(OfferedTerms.opening(terms, stream));
        }
    }

    private void claim(String venue, String listed, Route route) {
        final String other = used.putIfAbsent(List.of(venue, listed), route.symbol());
        if (other != null && !other.equals(route.symbol())) {
            throw new BadInputException(other + " and " + route.symbol() + " are both " + listed + " at " + venue
                    + "; a platform's symbol can serve one instrument, so leave one out");
        }
    }

    private void writeOpening(RunState run, List<Event> records) {
        environment.journal().create(records);
        run.startJournaling(environment);
        records.stream()
                .filter(record -> record.type() == WarningDecoder.TEMPLATE_ID)
                .forEach(warning -> environment
                        .warnings()
                        .accept(warning.as(new WarningDecoder()).text()));
    }

    static void requireNoFailure(RunState run) {
        final RepriseException failure = run.processor().failure();
        if (failure != null) {
            throw failure;
        }
    }
}
