package io.reprise.live.internal.engine;

import io.reprise.api.Bars;
import io.reprise.api.Book;
import io.reprise.api.Condition;
import io.reprise.api.Fill;
import io.reprise.api.Indicator;
import io.reprise.api.Instrument;
import io.reprise.api.Order;
import io.reprise.api.OrderType;
import io.reprise.api.Quote;
import io.reprise.api.Series;
import io.reprise.api.Strategy;
import io.reprise.api.Ticket;
import io.reprise.api.TimeInForce;
import io.reprise.api.Variable;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.Period;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;

/**
 * Uses every series that the API can declare, found by reflection, and every type of order and timer. All that it reads goes
 * into a checksum, and that into each order's tag.
 */
public final class EveryFeatureStrategy extends Strategy {
    private final List<Series> series = new ArrayList<>();
    private final List<Condition> conditions = new ArrayList<>();
    private final List<Order> orders = new ArrayList<>();
    private Variable variable;
    private long checksum;

    /** Gives times that depend on a field of its own. */
    private static final class GrowingGaps implements Iterator<Instant> {
        private Instant latest = SeededJournal.START;
        private int minutes = 30;

        @Override
        public boolean hasNext() {
            return true;
        }

        @Override
        public Instant next() {
            latest = latest.plus(Duration.ofMinutes(minutes++));
            return latest;
        }
    }

    @Override
    @SuppressWarnings("StreamToIterable")
    protected void onPrepare() {
        variable = variable(1);
        seriesAnalyzePeriod(arg("analyze", 20));
        minSeriesLength(4);
        Instrument first = instrument(0);
        if (arg("indicators", false)) {
            declareAll(Bars.class, first);
            declareAll(Series.class, first.close());
            declareAll(Condition.class, first.close().above(first.close().sma(3)));
        }
        series.addAll(List.of(
                first.close().sma(4),
                variable.ema(3),
                stream(0).value().sma(2),
                instrument("Q").bid().sma(2)));
        series.add(first.close().minus(first.close().lag(1)).log().highest(2));
        plot("mean", series.get(0));
        every("often", Duration.ofMinutes(50));
        daily("daily", LocalTime.of(2, 30), ZoneId.of("America/New_York"));
        Stream<Instant> hours = Stream.iterate(SeededJournal.START, time -> time.plusSeconds(3000));
        switch (arg("schedule", "")) {
            case "list" -> scheduleWith(hours.limit(200).toList());
            case "stream" -> scheduleWith(hours::iterator);
            case "own" -> scheduleWith(GrowingGaps::new);
            case "resampled" -> scheduleWith(first.resample(Duration.ofHours(2)));
            case "auto" -> autoSchedule(Duration.ofMinutes(70));
            case "any" -> scheduleWithAnyInstrument();
            default -> {}
        }
    }

    @Override
    protected void onNext() {
        variable.set(count() % 7.0);
        series.forEach(each -> note(each.isReady() ? each.now() : 0));
        conditions.forEach(each -> note(each.isReady() && each.now() ? 1 : 0));
        note(instrument(0).close().get(Math.min(2, (int) count() - 1))
                + equity()
                + buyingPower()
                + timestamp()
                + arg("late" + count() % 3, 0));
        if (count() > 40) {
            note(args().keys().size());
            note(instrument("B").high().now());
        }
        catchSeriesBoundsErrors(count() % 2 == 0);
        plot("count " + count() / 10, equity());
        act();
        act();
    }

    @Override
    protected void onBook(Book book) {
        note(book.bidSize() + book.ask());
        if (random().nextInt(3) == 0) {
            act();
        }
    }

    @Override
    protected void onQuote(Quote quote) {
        if (random().nextInt(3) == 0) {
            act();
        }
    }

    @Override
    protected void onTimer(String name) {
        if (!removeTimer("once")) {
            after("once", Duration.ofMinutes(random().nextInt(200)));
        }
        if (name.equals("daily") && !removeTimer("later")) {
            daily("later", LocalTime.of(7, 0), ZoneId.of("Europe/London"));
        }
        act();
    }

    @Override
    protected void onTransaction(Fill fill) {
        note(fill.price() + fill.fee() + fill.instrument().netProfit());
    }

    private void note(double value) {
        checksum = 31 * checksum + Double.hashCode(value);
    }

    private void act() {
        orders.forEach(order -> note(order.status().name().hashCode()
                + order.averagePrice()
                + order.tag().length()));
        orders.removeIf(order -> !isActive(order.id()));
        Instrument instrument = instrument(List.of("A", "B", "Q", "D").get(random().nextInt(4)));
        Order earlier = orders.isEmpty() ? null : orders.get(random().nextInt(orders.size()));
        int choice = random().nextInt(12);
        if (earlier != null && (choice == 0 || orders.size() > 30)) {
            earlier.cancel();
        } else if (earlier != null && choice <= 2) {
            earlier.replace(earlier.quantity() + 1, earlier.limit() + 0.01, earlier.stop());
        } else if (!Double.isNaN(instrument.lastPrice())) {
            long id = ticket(instrument, earlier)
                    .tag(Long.toString(checksum, 36).repeat(1 + choice % 2))
                    .send();
            if (choice % 3 > 0) {
                orders.add(order(id));
            }
        }
    }

    /** The switches have no default, so a new type of order or time in force does not compile until it is here. */
    private Ticket ticket(Instrument instrument, Order earlier) {
        int sign = random().nextBoolean() ? 1 : -1;
        double price = instrument.roundToTick(instrument.lastPrice());
        double away = sign * (random().nextBoolean() ? 0.01 * (1 + random().nextInt(2)) : 1 + random().nextInt(3));
        int quantity = 1 + random().nextInt(20);
        Ticket plain = sign > 0 ? instrument.toBuy(quantity) : instrument.toSell(quantity);
        Ticket priced = switch (pick(OrderType.values())) {
            case MARKET -> plain;
            case MARKET_ON_CLOSE -> plain.onClose();
            case LIMIT -> plain.limit(price - away);
            case STOP -> plain.stop(price + away);
            case STOP_LIMIT -> plain.stop(price + away).limit(price + away / 2 + sign * 0.005);
            case TRAILING_STOP -> plain.trail(Math.abs(away));
        };
        Ticket timed = switch (random().nextBoolean() ? TimeInForce.GTC : pick(TimeInForce.values())) {
            case GTC -> priced;
            case GTD -> priced.until(now() + Duration.ofHours(5).toNanos());
            case DAY -> priced.timeInForce(TimeInForce.DAY);
            case IOC -> priced.timeInForce(TimeInForce.IOC);
            case FOK -> priced.timeInForce(TimeInForce.FOK);
        };
        return switch (random().nextInt(8)) {
            case 0, 1 -> timed.stopLoss(price - 5 * sign).takeProfit(price + 5 * sign);
            case 2, 3 ->
                timed.oco(orders.stream()
                        .filter(order -> order.instrument() == instrument)
                        .mapToLong(Order::id)
                        .max()
                        .orElse(0));
            case 4 -> timed.reduceOnly();
            case 5 -> earlier == null ? timed : timed.postOnly();
            default -> timed;
        };
    }

    private <T> T pick(T[] all) {
        return all[random().nextInt(all.length)];
    }

    private <T> void declareAll(Class<T> api, T receiver) {
        Method[] methods = api.getMethods();
        Arrays.sort(methods, Comparator.comparing(Method::toString));
        try {
            for (Method method : methods) {
                if (!method.getReturnType().isPrimitive()) {
                    Object[] arguments = new Object[method.getParameterCount()];
                    Arrays.setAll(arguments, i -> argument(method.getParameterTypes()[i], i));
                    keep(method.invoke(receiver, arguments));
                }
            }
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    private void keep(Object declared) throws ReflectiveOperationException {
        if (declared instanceof Series one) {
            series.add(one);
        } else if (declared instanceof Condition condition) {
            conditions.add(condition);
        } else if (declared instanceof Bars bars) {
            series.addAll(List.of(bars.open(), bars.high(), bars.low(), bars.close(), bars.volume()));
        } else {
            for (RecordComponent line : declared.getClass().getRecordComponents()) {
                keep(line.getAccessor().invoke(declared));
            }
        }
    }

    /** Numbers rise with their position, as those of {@code macd} must. Each function keeps a sum that only it holds. */
    private Object argument(Class<?> type, int position) {
        Series other = instrument("B").close();
        double[] sum = {0};
        if (type == int.class) {
            return 3 + 2 * position;
        } else if (type == double.class) {
            return 0.05 + 0.25 * position;
        } else if (type == Condition.class) {
            return other.above(other.lag(1));
        }
        return Stream.of(
                        "own",
                        other,
                        Duration.ofHours(3),
                        Period.ofDays(1),
                        (DoubleUnaryOperator) x -> sum[0] += x,
                        (DoubleBinaryOperator) (x, y) -> sum[0] += x - y,
                        (Indicator<Object>) input -> ++sum[0])
                .filter(type::isInstance)
                .findFirst()
                .orElseThrow();
    }
}
