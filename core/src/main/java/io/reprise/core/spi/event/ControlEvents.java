package io.reprise.core.spi.event;

import io.reprise.api.EndType;
import io.reprise.api.TradingStatus;
import io.reprise.codecs.PhaseChangedEncoder;
import io.reprise.codecs.PhaseCode;
import io.reprise.codecs.RunClosedEncoder;
import io.reprise.codecs.StopDecoder;
import io.reprise.codecs.StopEncoder;
import io.reprise.codecs.TradingStatusChangedEncoder;

/** The inputs by which a driver changes a run's phase, or ends it. */
public final class ControlEvents {
    private ControlEvents() {}

    public static Event phase(PhaseCode phase) {
        return EventWriter.encode(new PhaseChangedEncoder(), message -> message.phase(phase));
    }

    public static Event tradingStatus(int stream, TradingStatus status) {
        return EventWriter.encode(
                new TradingStatusChangedEncoder(), out -> out.stream(stream).status(EnumCodes.TRADING.encode(status)));
    }

    /** The status of an instrument that has no reason of its own not to trade. */
    public static TradingStatus statusIn(PhaseCode phase) {
        return switch (phase) {
            case BACKFILL -> TradingStatus.BACKFILLING;
            case CATCH_UP -> TradingStatus.CATCHING_UP;
            case DISCONNECTED -> TradingStatus.DISCONNECTED;
            case STALE -> TradingStatus.STALE_DATA;
            default -> TradingStatus.TRADING;
        };
    }

    public static Event stop(EndType why) {
        return EventWriter.encode(new StopEncoder(), message -> message.endType(EnumCodes.END.encode(why)));
    }

    /** The note that ends a journal. */
    public static Event closed(EndType outcome, String digest) {
        return EventWriter.encode(
                new RunClosedEncoder(),
                out -> out.endType(EnumCodes.END.encode(outcome)).digest(digest),
                digest);
    }

    public static EndType endTypeOf(Event stop) {
        return EnumCodes.END.decode(stop.as(new StopDecoder()).endType());
    }
}
