package io.reprise.replay.internal.inspect;

import io.reprise.api.Json;
import io.reprise.api.Strategy;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.engine.ProcessorView;
import io.reprise.core.spi.ledger.Account;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.math.Scale;
import io.reprise.core.spi.time.Times;
import io.reprise.replay.internal.JsonBuilder;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A run's state as JSON. It only reads: a series that the engine has yet to evaluate shows its value before. */
public record StateView(ProcessorView processor, Precision precision) {
    public static final int ALL_STREAMS = -1;

    /** @param stream the one whose unnamed series and plots are wanted, with those that mix streams */
    public Json take(long sequence, Strategy strategy, int stream) {
        final Account account = processor.ledger().account();
        final SeriesList series = new SeriesList(processor.latestSeries(stream));
        final FieldInspector inspector = new FieldInspector(series, !processor.isSettingUp(), stream != ALL_STREAMS);
        final Map<String, @Nullable Object> fields = inspector.fieldsOf(strategy);
        final long now = processor.clock().now();
        final Stream<OrderState> working =
                processor.ledger().orders().retained().stream().filter(OrderState::isActive);
        final Stream<Json> timers = processor.timers().entrySet().stream().map(StateView::timer);
        return new JsonBuilder()
                .put("seq", sequence)
                .put("time", now == Times.EARLIEST ? null : Times.format(now))
                .put("count", processor.intervalCount())
                .put("positions", bySymbol(precision.quantity(), Position::quantity))
                .put("prices", bySymbol(precision.price(), Position::lastPrice))
                .put("netProfit", money(account::netProfit))
                .put("equity", money(account::equity))
                .put("halted", processor.isHalted())
                .put("orders", working.map(this::order).toList())
                .put("timers", timers.toList())
                .put("series", series.all())
                .put("ownSeriesCount", series.own().size())
                .put("plots", plots(stream))
                .put("fields", fields)
                .toJson();
    }

    private Map<String, @Nullable BigDecimal> bySymbol(Scale scale, ToLongFunction<Position> amount) {
        final Map<String, @Nullable BigDecimal> amounts = new LinkedHashMap<>();
        for (Position position : processor.ledger().account().positions()) {
            if (position.terms().info().tradable()) {
                amounts.put(position.terms().symbol(), decimal(scale, amount.applyAsLong(position)));
            }
        }
        return amounts;
    }

    /** Null in a run that ended because its account overflowed. */
    private @Nullable BigDecimal money(LongSupplier amount) {
        try {
            return precision.money().toDecimal(amount.getAsLong());
        } catch (ArithmeticException overflow) {
            return null;
        }
    }

    private Json order(OrderState order) {
        return new JsonBuilder()
                .put("order", order.id())
                .put("symbol", order.position().terms().symbol())
                .put("side", order.side())
                .put("orderType", order.type())
                .put("quantity", decimal(precision.quantity(), order.quantity()))
                .put("filled", decimal(precision.quantity(), order.filled()))
                .put("limitPrice", decimal(precision.price(), order.limit()))
                .put("stopPrice", decimal(precision.price(), order.stop()))
                .put("status", order.status())
                .put("tag", order.tag())
                .put("reduceOnly", order.isReduceOnly())
                .toJson();
    }

    private Map<String, Object> plots(int stream) {
        final Map<String, Object> values = new LinkedHashMap<>();
        processor.latestPlots(stream).forEach((name, value) -> values.put(name, FieldInspector.number(value)));
        return values;
    }

    private static Json timer(Map.Entry<String, Long> timer) {
        return new JsonBuilder()
                .put("name", timer.getKey())
                .put("due", timer.getValue() == Times.NEVER ? null : Times.format(timer.getValue()))
                .toJson();
    }

    private static @Nullable BigDecimal decimal(Scale scale, long scaled) {
        return scaled == Decimals.NONE ? null : scale.toDecimal(scaled);
    }
}
