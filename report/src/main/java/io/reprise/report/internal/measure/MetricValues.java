package io.reprise.report.internal.measure;

import io.reprise.api.Json;
import io.reprise.report.Direction;
import io.reprise.report.Metric;
import io.reprise.report.Performance;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** The values of the metrics. Only this package writes them, and only before it hands them out. */
public final class MetricValues implements Performance {
    private final Map<Direction, Map<Metric, @Nullable BigDecimal>> byDirection = new EnumMap<>(Direction.class);

    MetricValues() {}

    /** Metrics that the JSON lacks are undefined. */
    static MetricValues of(Json json) {
        final MetricValues values = new MetricValues();
        for (Direction direction : Direction.values()) {
            for (Metric metric : Metric.values()) {
                final Json value = json.get(key(direction)).get(metric.key());
                values.put(metric, direction, value.isNull() ? null : value.asDecimal());
            }
        }
        return values;
    }

    @Override
    public OptionalDouble get(Metric metric, Direction direction) {
        final BigDecimal value = exact(metric, direction);
        return value == null ? OptionalDouble.empty() : OptionalDouble.of(value.doubleValue());
    }

    @Nullable
    BigDecimal exact(Metric metric, Direction direction) {
        return byDirection.getOrDefault(direction, Collections.emptyMap()).get(metric);
    }

    /** A sum over all trades, which is 0 if there is nothing to add up. */
    public BigDecimal amount(Metric metric) {
        return Objects.requireNonNullElse(exact(metric, Direction.ALL), BigDecimal.ZERO);
    }

    @Override
    public Json toJson() {
        final Map<String, Object> json = new LinkedHashMap<>();
        for (Direction direction : Direction.values()) {
            final Map<String, @Nullable BigDecimal> members = new LinkedHashMap<>();
            for (Metric metric : Metric.values()) {
                if (direction == Direction.ALL || metric.isByDirection()) {
                    members.put(metric.key(), exact(metric, direction));
                }
            }
            json.put(key(direction), members);
        }
        return Json.of(json);
    }

    @Override
    public String toString() {
        return toJson().toString();
    }

    /** NaN if it is undefined, so that whatever is computed from it is undefined too. */
    double number(Metric metric, Direction direction) {
        return get(metric, direction).orElse(Double.NaN);
    }

    double number(Metric metric) {
        return number(metric, Direction.ALL);
    }

    void put(Metric metric, Direction direction, @Nullable BigDecimal value) {
        byDirection
                .computeIfAbsent(direction, key -> new EnumMap<>(Metric.class))
                .put(metric, value);
    }

    void put(Metric metric, Direction direction, double value) {
        put(metric, direction, Double.isFinite(value) ? decimal(value) : null);
    }

    void put(Metric metric, double value) {
        put(metric, Direction.ALL, value);
    }

    /** Fills in the ratios and averages that follow from the counts and sums. */
    MetricValues derive() {
        for (Direction of : Direction.values()) {
            final double trades = number(Metric.TRADES, of);
            final double won = number(Metric.GROSS_PROFIT, of);
            final double lost = number(Metric.GROSS_LOSS, of);
            put(Metric.WIN_RATE, of, number(Metric.WINNERS, of) / trades);
            put(Metric.PROFIT_FACTOR, of, won / lost);
            put(Metric.AVERAGE_TRADE, of, (won - lost) / trades);
            put(Metric.AVERAGE_WIN, of, won / number(Metric.WINNERS, of));
            put(Metric.AVERAGE_LOSS, of, lost / number(Metric.LOSERS, of));
            put(Metric.PAYOFF_RATIO, of, number(Metric.AVERAGE_WIN, of) / number(Metric.AVERAGE_LOSS, of));
        }
        return this;
    }

    /** To 15 digits, which drops a double's noise and, unlike {@code Double.toString}, is the same on every JDK. */
    private static BigDecimal decimal(double value) {
        return new BigDecimal(value, new MathContext(15, RoundingMode.HALF_EVEN)).stripTrailingZeros();
    }

    private static String key(Direction direction) {
        return direction.name().toLowerCase(Locale.ROOT);
    }
}
