package io.reprise.core.spi.event;

import static java.util.Objects.requireNonNull;

import io.reprise.api.EndType;
import io.reprise.api.OrderType;
import io.reprise.api.RejectReason;
import io.reprise.api.Side;
import io.reprise.api.TimeInForce;
import io.reprise.api.TradingStatus;
import io.reprise.codecs.Bool;
import io.reprise.codecs.EndCode;
import io.reprise.codecs.OrderTypeCode;
import io.reprise.codecs.ReasonCode;
import io.reprise.codecs.SideCode;
import io.reprise.codecs.TimeInForceCode;
import io.reprise.codecs.TradingCode;
import org.jspecify.annotations.Nullable;

/** Between the API's enums and the schema's, whose constants have the same names. */
public final class EnumCodes {
    public static final Mapping<Side, SideCode> SIDE = new Mapping<>(Side.class, SideCode.class);
    public static final Mapping<OrderType, OrderTypeCode> ORDER_TYPE =
            new Mapping<>(OrderType.class, OrderTypeCode.class);
    public static final Mapping<TimeInForce, TimeInForceCode> TIME_IN_FORCE =
            new Mapping<>(TimeInForce.class, TimeInForceCode.class);
    public static final Mapping<RejectReason, ReasonCode> REASON = new Mapping<>(RejectReason.class, ReasonCode.class);
    public static final Mapping<EndType, EndCode> END = new Mapping<>(EndType.class, EndCode.class);

    public static final Mapping<TradingStatus, TradingCode> TRADING =
            new Mapping<>(TradingStatus.class, TradingCode.class);

    private EnumCodes() {}

    public static Bool of(boolean value) {
        return value ? Bool.TRUE : Bool.FALSE;
    }

    /** One pair of enums. */
    @SuppressWarnings("EnumOrdinal")
    public static final class Mapping<A extends Enum<A>, C extends Enum<C>> {
        /** Each by the other's ordinal. */
        private final C[] codes;

        private final @Nullable A[] values;

        @SuppressWarnings("unchecked")
        private Mapping(Class<A> api, Class<C> schema) {
            final A[] all = api.getEnumConstants();
            codes = (C[]) new Enum<?>[all.length];
            values = (A[]) new Enum<?>[schema.getEnumConstants().length];
            for (A value : all) {
                final C code = Enum.valueOf(schema, value.name());
                codes[value.ordinal()] = code;
                values[code.ordinal()] = value;
            }
        }

        public C encode(A value) {
            return codes[value.ordinal()];
        }

        public A decode(C code) {
            return requireNonNull(values[code.ordinal()]);
        }
    }
}
