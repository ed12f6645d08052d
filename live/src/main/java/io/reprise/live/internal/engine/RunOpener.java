package io.reprise.live.internal.engine;

import io.reprise.codecs.Bool;
import io.reprise.codecs.ConnectedDecoder;
import io.reprise.codecs.FlagsAllowedEncoder;
import io.reprise.codecs.LiveOpenedEncoder;
import io.reprise.codecs.ModeCode;
import io.reprise.codecs.PhaseCode;
import io.reprise.codecs.WarningDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.RepriseException;
import io.reprise.core.spi.config.ConfigBuilder;
import io.reprise.core.spi.engine.DataRequest;
import io.reprise.core.spi.engine.Sequencer;
import io.reprise.core.spi.event.ControlEvents;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.time.Times;
import io.reprise.live.Holdings;
import io.reprise.live.internal.feed.EventFeed;
import io.reprise.live.internal.feed.LiveMessages;
import io.reprise.live.internal.wire.FramedConnection;
import io.reprise.replay.spi.LoadedStrategyCode;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Opens a new run on what a platform offers. Nothing is kept unless the strategy gets through {@code onPrepare}. */
final class RunOpener {
    private final RunSettings runSettings;
    private final LiveEnvironment environment;
    private final List<StreamInfo> offered;
    private final long features;
    private final boolean lockstep;
    private final long dataBegins;
    private final @Nullable Inheritance inheritance;

    /** Whether the platform is a server that hangs up if a run changes its subscription. */
    private final boolean keepsSubscription;

    RunOpener(
            RunSettings runSettings,
            LiveEnvironment environment,
            List<StreamInfo> offered,
            ConnectedDecoder connected) {
        this.runSettings = runSettings;
        this.environment = environment;
        this.offered = List.copyOf(offered);
        features = connected.features() & RunHeader.ALL_FEATURES;
        lockstep = connected.lockstep() == Bool.TRUE;
        dataBegins = connected.opening();
        inheritance = runSettings.inheritance();
        keepsSubscription =
                connected.protocol() != 0 && (connected.features() & FramedConnection.TAKES_SUCCESSORS) == 0;
    }

    /** @throws RepriseException if the run is refused, or the strategy fails while it sets up */
    RunState open(@Nullable Holdings holdings, SessionSettings settings, EventFeed feed) {
        final List<Event> records = new ArrayList<>();
        final RunState run =
                new RunState(header(holdings), runSettings.code().newInstance(), record -> records.add(record.copy()));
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
        if (inheritance != null) {
            sequencer.input(inheritance.began());
        }
        if (!lockstep || runSettings.backfill() > 0 || inheritance != null) {
            sequencer.input(ControlEvents.phase(PhaseCode.BACKFILL));
        }
        (runSettings.symbols().isEmpty()
                        ? offered
                        : runSettings.symbols().stream()
                                .distinct()
                                .map(this::find)
                                .toList())
                .forEach(stream -> define(run, stream));
        final List<Holdings.Holding> toAdopt = new ArrayList<>(holdings == null ? List.of() : holdings.positions());
        adopt(run, toAdopt);
        sequencer.start();
        requireNoFailure(run);
        run.processor().dataRequests().forEach(request -> define(run, find(request)));
        adopt(run, toAdopt);
        toAdopt.forEach(held -> sequencer.warn("the account holds " + held.symbol() + ", which this run leaves alone"));
        sequencer.prepare();
        requireNoFailure(run);
        run.onPrepared();
        if (inheritance == null) {
            writeOpening(run, records);
        } else {
            inheritance.begin(run, keepsSubscription);
            writeOpening(run, records);
            final RequestSender sender = new RequestSender(run, environment, settings, feed);
            inheritance.complete(run, new InputSequencer(run, environment, settings, sender), environment);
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
        return dataBegins != Times.NEVER ? dataBegins : environment.wall().nanoTime() - runSettings.backfill();
    }

    private RunHeader header(@Nullable Holdings holdings) {
        final ConfigBuilder settings = new ConfigBuilder();
        settings.use(runSettings.config());
        if (holdings != null && holdings.cash() != null) {
            if (holdings.cash().signum() < 0) {
                throw new BadInputException(
                        "the venue's cash is " + holdings.cash().toPlainString()
                                + ", and a run cannot open in debt; reduce the positions first");
            }
            settings.set("account.cash", rounded(holdings.cash()));
        } else if (inheritance != null) {
            settings.set("account.cash", rounded(inheritance.cash().max(BigDecimal.ZERO)));
        }
        return LoadedStrategyCode.header(
                runSettings.code(),
                runSettings.paper() ? ModeCode.PAPER : ModeCode.LIVE,
                runSettings.arguments(),
                settings.config(),
                runSettings.seed(),
                runSettings.paper() ? RunHeader.ALL_FEATURES : features);
    }

    private BigDecimal rounded(BigDecimal cash) {
        final int decimals = runSettings.config().precision().money().decimals();
        return cash.setScale(decimals, RoundingMode.HALF_EVEN).stripTrailingZeros();
    }

    private StreamInfo find(String symbol) {
        return offered.stream()
                .filter(stream -> stream.symbol().equals(symbol))
                .findFirst()
                .orElseThrow(() -> new BadInputException("the platform does not offer " + symbol + "; it has "
                        + offered.stream().limit(20).map(StreamInfo::symbol).toList()));
    }

    private StreamInfo find(DataRequest request) {
        if (!request.database().isEmpty()) {
            throw new BadInputException("the strategy connects " + request.name() + " from the database "
                    + request.database() + ", but a live run has only its platform's data");
        }
        final StreamInfo info = find(request.name());
        if (request.tradable() && !info.tradable()) {
            throw new BadInputException("the platform does not trade " + info.symbol() + "; use connectStream");
        }
        return new StreamInfo(
                info.symbol(),
                request.tradable(),
                info.contents(),
                info.interval(),
                info.zone(),
                info.columns(),
                info.origin());
    }

    /** Adopts the positions in the instruments that the run has so far, and removes those from the list. */
    private void adopt(RunState run, List<Holdings.Holding> positions) {
        for (Position position : run.processor().ledger().account().positions()) {
            for (Holdings.Holding held : List.copyOf(positions)) {
                if (position.terms().info().tradable()
                        && held.symbol().equals(position.terms().symbol())) {
                    positions.remove(held);
                    adopt(run, position.stream(), held);
                }
            }
        }
    }

    private void adopt(RunState run, int stream, Holdings.Holding held) {
        if (held.quantity().signum() == 0) {
            return;
        }
        if (!runSettings.adopt()) {
            throw new BadInputException("the account holds " + held.quantity().toPlainString() + " " + held.symbol()
                    + "; give --adopt to have the strategy take that over, or close it first");
        }
        run.sequencer().input(LiveMessages.adopted(stream, held));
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

    private static void define(RunState run, StreamInfo stream) {
        run.sequencer().input(stream.encode(run.streams().size(), 0));
    }

    static void requireNoFailure(RunState run) {
        final RepriseException failure = run.processor().failure();
        if (failure != null) {
            throw failure;
        }
    }
}
