package io.reprise.fix.internal.orders;

import io.reprise.api.OrderType;
import io.reprise.api.Side;
import io.reprise.api.TimeInForce;
import io.reprise.fix.internal.message.Fields;
import io.reprise.fix.internal.message.Tag;
import io.reprise.fix.internal.settings.Dialect;
import java.math.BigDecimal;
import java.math.MathContext;
import org.jspecify.annotations.Nullable;

/** What an execution report says, in the same terms for every version of FIX. */
record ExecutionReport(Fields fields) {
    private static final String UNKNOWN_ORDER = "5";
    private static final String DUPLICATE_ORDER = "6";

    enum Kind {
        NEW,
        TRADE,
        CORRECTION,
        BUST,
        CANCELED,
        EXPIRED,
        REJECTED,
        REPLACED,
        RESTATED,
        SUSPENDED,
        /** An answer to a status request, which repeats what has happened. */
        STATUS,
        /** One that matters only for its total and its {@code OrdStatus}, such as a pending cancel or the day's end. */
        OTHER,
        UNKNOWN
    }

    Kind kind() {
        final char type = fields.require(Tag.EXEC_TYPE).charAt(0);
        final char transaction = fields.code(Tag.EXEC_TRANS_TYPE);
        final boolean traded = type == 'F' || type == OrdStatus.PARTIALLY_FILLED || type == OrdStatus.FILLED;
        // The specification gives a status the ExecID 0, and in FIX 4.2 an ExecType that repeats the OrdStatus.
        if (type == 'I'
                || transaction == '3'
                || (traded && fields.text(Tag.EXEC_ID).equals("0"))) {
            return Kind.STATUS;
        }
        if (type == 'H' || transaction == '1') {
            return Kind.BUST;
        }
        if (type == 'G' || transaction == '2') {
            return Kind.CORRECTION;
        }
        if (traded) {
            return Kind.TRADE;
        }
        return switch (type) {
            case OrdStatus.NEW -> Kind.NEW;
            case OrdStatus.CANCELED -> Kind.CANCELED;
            case OrdStatus.EXPIRED -> Kind.EXPIRED;
            case OrdStatus.REJECTED -> Kind.REJECTED;
            case '5' -> Kind.REPLACED;
            case 'D' -> Kind.RESTATED;
            case '9' -> Kind.SUSPENDED;
            default -> "367ABEJKLMN".indexOf(type) >= 0 ? Kind.OTHER : Kind.UNKNOWN;
        };
    }

    char status() {
        return fields.code(Tag.ORD_STATUS);
    }

    /** Whether it is about one leg of a spread, in that leg's quantity and price. */
    boolean isLeg() {
        return fields.code(Tag.MULTI_LEG_REPORTING_TYPE) == '2';
    }

    boolean saysUnknownOrder() {
        return fields.text(Tag.ORD_REJ_REASON).equals(UNKNOWN_ORDER);
    }

    boolean saysDuplicate() {
        return fields.text(Tag.ORD_REJ_REASON).equals(DUPLICATE_ORDER);
    }

    /** Whether a rejection has the state of an order that stands, as that of a duplicate does, with or without a reason. */
    boolean showsStandingOrder() {
        return "012679E".indexOf(status()) >= 0
                && (fields.number(Tag.LEAVES_QTY) > 0 || fields.number(Tag.CUM_QTY) > 0);
    }

    /** A GTC or GTD order that is done for the day works again tomorrow. With no {@code TimeInForce}, {@code LeavesQty} decides. */
    boolean hasExpired() {
        if (status() != OrdStatus.DONE_FOR_DAY && status() != OrdStatus.CALCULATED) {
            return status() == OrdStatus.EXPIRED;
        }
        return fields.has(Tag.TIME_IN_FORCE)
                ? timeInForce() != TimeInForce.GTC && timeInForce() != TimeInForce.GTD
                : fields.number(Tag.LEAVES_QTY) == 0;
    }

    boolean isWorking() {
        return status() != OrdStatus.FILLED
                && status() != OrdStatus.CANCELED
                && status() != OrdStatus.REJECTED
                && !hasExpired();
    }

    /** Its {@code CumQty}. */
    @Nullable
    BigDecimal total() {
        return fields.decimal(Tag.CUM_QTY);
    }

    /** Null if nothing has filled or the venue does not say, for which many write 0. */
    @Nullable
    BigDecimal averagePrice() {
        final BigDecimal total = total();
        if (total == null || total.signum() == 0) {
            return null;
        }
        final BigDecimal value = fields.decimal(Dialect.BINANCE_CUM_QUOTE_QTY);
        final BigDecimal average = fields.has(Tag.AVG_PX) || value == null
                ? fields.decimal(Tag.AVG_PX)
                : value.divide(total, MathContext.DECIMAL64);
        return average == null || average.signum() == 0 ? null : average;
    }

    /** The order's whole quantity. */
    BigDecimal quantity() {
        return fields.has(Tag.ORDER_QTY)
                ? fields.requireDecimal(Tag.ORDER_QTY)
                : fields.requireDecimal(Tag.CUM_QTY).add(fields.requireDecimal(Tag.LEAVES_QTY));
    }

    /** Some venues write a price of 0 where the order's type has none. */
    @Nullable
    BigDecimal limit() {
        return "135".indexOf(fields.code(Tag.ORD_TYPE)) >= 0 ? null : fields.decimal(Tag.PRICE);
    }

    @Nullable
    BigDecimal stop() {
        return "125".indexOf(fields.code(Tag.ORD_TYPE)) >= 0 ? null : fields.decimal(Tag.STOP_PX);
    }

    Side side() {
        return fields.code(Tag.SIDE) == '1' || fields.code(Tag.SIDE) == '3' ? Side.BUY : Side.SELL;
    }

    /** A type that Reprise lacks is given as the nearest that it has. */
    OrderType type() {
        return switch (fields.code(Tag.ORD_TYPE)) {
            case '1' -> fields.code(Tag.TIME_IN_FORCE) == '7' ? OrderType.MARKET_ON_CLOSE : OrderType.MARKET;
            case '3' -> OrderType.STOP;
            case '4' -> OrderType.STOP_LIMIT;
            case '5' -> OrderType.MARKET_ON_CLOSE;
            default -> fields.has(Tag.PRICE) ? OrderType.LIMIT : OrderType.MARKET;
        };
    }

    TimeInForce timeInForce() {
        return switch (fields.code(Tag.TIME_IN_FORCE)) {
            case '1' -> TimeInForce.GTC;
            case '3' -> TimeInForce.IOC;
            case '4' -> TimeInForce.FOK;
            case '6' -> TimeInForce.GTD;
            default -> TimeInForce.DAY;
        };
    }

    long time() {
        if (fields.has(Tag.TRANSACT_TIME)) {
            return fields.time(Tag.TRANSACT_TIME);
        }
        return fields.time(fields.has(Tag.ORIG_SENDING_TIME) ? Tag.ORIG_SENDING_TIME : Tag.SENDING_TIME);
    }

    String text() {
        return fields.has(Tag.TEXT) ? fields.text(Tag.TEXT) : "the venue gave no reason";
    }
}
