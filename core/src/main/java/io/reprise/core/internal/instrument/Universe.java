package io.reprise.core.internal.instrument;

import static java.util.Objects.requireNonNull;

import io.reprise.api.DataStream;
import io.reprise.api.Instrument;
import io.reprise.api.Order;
import io.reprise.codecs.ConnectEncoder;
import io.reprise.core.BadInputException;
import io.reprise.core.internal.dispatch.Lifecycle;
import io.reprise.core.internal.dispatch.Outbox;
import io.reprise.core.internal.dispatch.StrategyContext;
import io.reprise.core.internal.order.OrderHandle;
import io.reprise.core.internal.series.StreamSeries;
import io.reprise.core.spi.config.Rules;
import io.reprise.core.spi.engine.DataRequest;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.ledger.OrderState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The run's instruments and streams, in the order of their definition. */
public final class Universe {
    private final Map<String, StreamView> byName = new LinkedHashMap<>();
    private final List<Instrument> instruments = new ArrayList<>();
    private final List<DataStream> streams = new ArrayList<>();
    private final List<Instrument> instrumentsView = Collections.unmodifiableList(instruments);
    private final List<DataStream> streamsView = Collections.unmodifiableList(streams);
    private final List<DataRequest> requests = new ArrayList<>();
    private final StrategyContext context;
    private StreamView[] channels = new StreamView[1];

    public Universe(StrategyContext context) {
        this.context = context;
    }

    public void define(int id, StreamInfo info) {
        final StreamView streamView = id < byName.size() ? channels[id] : add(info.symbol(), info.tradable());
        streamView.define(new StreamSeries(
                context.graph,
                id,
                info,
                context.ledger.account().position(id).terms().days()));
        if (info.tradable() && context.rules().has(Rules.Correction.MARK_EVERY_BAR)) {
            streamView.series().markOn(context.clock);
        }
    }

    public StreamView streamView(int id) {
        return channels[id];
    }

    public List<DataRequest> requests() {
        return List.copyOf(requests);
    }

    public List<Instrument> instruments() {
        return instrumentsView;
    }

    public List<DataStream> streams() {
        return streamsView;
    }

    public Instrument instrument(int position) {
        return at(instruments, position, "instrument", "--data FILE");
    }

    public DataStream stream(int position) {
        return at(streams, position, "stream", "--stream NAME=FILE");
    }

    public Instrument instrument(String symbol) {
        final StreamView streamView = byName.get(symbol);
        final Instrument instrument = streamView == null ? null : streamView.instrument();
        if (instrument == null) {
            throw missing("instrument " + symbol, instruments, "--data " + symbol + "=FILE");
        }
        return instrument;
    }

    public DataStream stream(String name) {
        final StreamView streamView = byName.get(name);
        if (streamView == null) {
            throw missing("stream " + name, streams, "--stream " + name + "=FILE");
        }
        return streamView;
    }

    public Instrument connectInstrument(String database, String name) {
        connect(database, name, true);
        return instrument(name);
    }

    public DataStream connectStream(String database, String name) {
        connect(database, name, false);
        return stream(name);
    }

    public Order order(long id) {
        final OrderState order = context.orderManager.retained(id);
        return new OrderHandle(order, instrumentOf(order), context.orderManager);
    }

    public InstrumentView instrumentOf(OrderState order) {
        return requireNonNull(channels[order.position().stream()].instrument());
    }

    /** Those that may set the default schedule, in order: the instruments or, if there are none, the streams. */
    public List<StreamView> scheduleCandidates() {
        if (byName.isEmpty()) {
            throw new BadInputException(
                    "the run has no data; give it some, or have the strategy connect its own or call autoSchedule");
        }
        return Arrays.stream(channels, 0, byName.size())
                .filter(view -> instruments.isEmpty() || view.instrument() != null)
                .toList();
    }

    /** Asks for data by name, unless the run already has that name. */
    private void connect(String database, String name, boolean tradable) {
        if (context.lifecycle.stage() != Lifecycle.Stage.STARTING) {
            throw new IllegalStateException("connecting " + name + " belongs in onStart");
        }
        for (DataRequest other : requests) {
            if (other.name().equals(name) && !other.database().equals(database)) {
                throw new IllegalArgumentException(
                        name + " is already connected from another database; import one of the two under another name");
            }
        }
        if (!byName.containsKey(name)) {
            final Outbox outbox = context.outbox;
            final ConnectEncoder out = outbox.writer().begin(new ConnectEncoder(), EventWriter.room(database, name));
            outbox.decide(out.stream(byName.size())
                    .tradable(EnumCodes.of(tradable))
                    .database(database)
                    .name(name));
            add(name, tradable);
            requests.add(new DataRequest(tradable, database, name));
        }
    }

    private StreamView add(String name, boolean tradable) {
        final StreamView streamView = new StreamView(byName.size(), name);
        if (streamView.id() == channels.length) {
            channels = Arrays.copyOf(channels, 2 * channels.length);
        }
        channels[streamView.id()] = streamView;
        byName.put(name, streamView);
        if (tradable) {
            final InstrumentView instrument = new InstrumentView(streamView, context);
            streamView.tradeAs(instrument);
            instruments.add(instrument);
        } else {
            streams.add(streamView);
        }
        return streamView;
    }

    private <T> T at(List<T> list, int position, String kind, String option) {
        if (position < 0 || position >= list.size()) {
            throw missing(kind + " " + position + " (they count from 0)", list, option);
        }
        return list.get(position);
    }

    /** During set-up, missing data is bad input. Later it is the strategy's own mistake, which it may handle. */
    private RuntimeException missing(String what, List<?> present, String option) {
        final String message = "the strategy needs " + what + ", but the run has "
                + (present.isEmpty() ? "none" : present)
                + (instruments.isEmpty() && !streams.isEmpty() && option.startsWith("--data")
                        ? ", as " + streams + " cannot be traded; add bars, quotes or trades with "
                        : "; add it with ")
                + option;
        return context.lifecycle.isSettingUp() ? new BadInputException(message) : new IllegalArgumentException(message);
    }
}
