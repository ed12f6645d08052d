package io.reprise.simulator.internal;

import static io.reprise.simulator.internal.VenueDriver.NONE;
import static io.reprise.simulator.internal.VenueDriver.UNITS;
import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Json;
import io.reprise.codecs.AmbiguousBarDecoder;
import io.reprise.codecs.Bool;
import io.reprise.codecs.DecimalDecoder;
import io.reprise.codecs.ExecutionDecoder;
import io.reprise.codecs.NewOrderEncoder;
import io.reprise.codecs.OrderAcceptedDecoder;
import io.reprise.codecs.OrderClosedDecoder;
import io.reprise.codecs.OrderReplacedDecoder;
import io.reprise.codecs.OrderTypeCode;
import io.reprise.codecs.ReasonCode;
import io.reprise.codecs.RequestRejectedDecoder;
import io.reprise.codecs.SideCode;
import io.reprise.codecs.TimeInForceCode;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.Rules;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import io.reprise.simulator.spi.CostModels;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Plays lines of data and orders to a venue, and writes them back with its reports among them, each after a "&gt;".
 *
 * <p>A line may begin with its time in January 2024: {@code 3} is the end of that day, {@code 3T10:00} a time on it, and
 * {@code 10:00:01} one on the 2nd. A report shows its time if that is not the time of the line before it.
 *
 * <p>A mirrored script gives the venue every price negated and every side reversed, and undoes that in the reports, so
 * that one transcript serves for buys and for sells.
 *
 * <p>{@code config} begins a venue with the latest rules, and {@code released} one with version 1.
 */
final class VenueScript {
    private final List<String> transcript = new ArrayList<>();
    private final List<Long> intervals = new ArrayList<>();
    private final Map<Long, Integer> requests = new HashMap<>();
    private final int mirror;
    private VenueDriver driver;
    private long lineTime;

    VenueScript(boolean mirrored, SimulatedVenue venue) {
        mirror = mirrored ? -1 : 1;
        driver = new VenueDriver(venue, this::write);
    }

    static List<String> reports(SimulatedVenue venue, String lines) {
        return new VenueScript(false, venue)
                .play(lines.lines().toList()).stream()
                        .filter(line -> line.startsWith(">"))
                        .toList();
    }

    List<String> play(List<String> lines) {
        for (String line : lines) {
            if (!line.startsWith(">")) {
                final List<String> words = new ArrayList<>(List.of(line.split(" ", -1)));
                if (Character.isDigit(line.charAt(0))) {
                    driver.advance(time(words.remove(0)));
                }
                lineTime = driver.now();
                transcript.add(line);
                final int stream = words.remove("Y") ? 1 : 0;
                driver.select(stream);
                perform(words.remove(0), words, stream);
                driver.poll();
            }
        }
        return transcript;
    }

    private void perform(String verb, List<String> words, int stream) {
        switch (verb) {
            case "config" -> driver = new VenueDriver(VenueDriver.venue(String.join(" ", words)), this::write);
            case "released" ->
                driver = new VenueDriver(
                        new SimulatedVenue(
                                Config.parse(Json.parse(String.join(" ", words)))
                                        .withRules(Rules.FIRST),
                                CostModels.CONFIGURED),
                        this::write);
            case "hold" -> driver.venue.adopt(stream, mirror * size(words, 0));
            case "data" -> define(words);
            case "bar" -> bar(words, intervals.get(stream));
            case "quote" -> quote(words);
            case "trade" ->
                driver.trade(
                        price(words.get(0)), size(words, 1), words.size() > 2 ? side(words.get(2)) : SideCode.UNKNOWN);
            case "bid", "ask" ->
                driver.level(side(verb.equals("bid") ? "buy" : "sell"), price(words.get(0)), size(words, 1));
            case "split" -> driver.split(Long.parseLong(words.get(0)), Long.parseLong(words.get(1)));
            case "buy", "sell" -> order(side(verb) == SideCode.BUY ? 1 : -1, words);
            case "cancel" -> driver.cancel(id(words), nextRequest(words));
            case "replace" ->
                driver.replace(
                        id(words), nextRequest(words), size(words, 1), price(words, "limit"), price(words, "stop"));
            case "idle" -> assertThat(driver.venue.isIdle()).isTrue();
            case "busy" -> assertThat(driver.venue.isIdle()).isFalse();
            case "wait" -> {}
            default -> throw new IllegalArgumentException(verb);
        }
    }

    private void define(List<String> words) {
        final long interval = words.contains("daily") ? Times.DAY : words.contains("hourly") ? 3600 * Times.SECOND : 0;
        final StreamInfo.Content[] contents = words.stream()
                .map(word -> word.endsWith("ly") ? "BARS" : word.toUpperCase(Locale.ROOT))
                .map(StreamInfo.Content::valueOf)
                .toArray(StreamInfo.Content[]::new);
        driver.venue.define(VenueDriver.stream(intervals.isEmpty() ? "X" : "Y", interval, contents));
        intervals.add(interval);
    }

    private void bar(List<String> words, long interval) {
        driver.bar(
                driver.now() - interval + (interval == Times.DAY ? Times.SECOND : 0),
                price(words.get(0)),
                price(words.get(mirror > 0 ? 1 : 2)),
                price(words.get(mirror > 0 ? 2 : 1)),
                price(words.get(3)),
                words.size() > 4 ? Long.parseLong(words.get(4)) : NONE);
    }

    private void quote(List<String> words) {
        final int bid = mirror > 0 ? 0 : 1;
        driver.quote(price(words.get(bid)), price(words.get(1 - bid)), size(words, 2 + bid), size(words, 3 - bid));
    }

    private void order(int sign, List<String> words) {
        if (words.contains("reduceOnly")) {
            driver.reduceOnly();
        }
        final long trail = words.contains("trail") ? size(words, words.indexOf("trail") + 1) : NONE;
        final NewOrderEncoder order =
                driver.order(sign, size(words, 0), price(words, "limit"), price(words, "stop"), trail);
        for (TimeInForceCode code : TimeInForceCode.values()) {
            if (words.contains(code.name().toLowerCase(Locale.ROOT))) {
                order.timeInForce(code);
            }
        }
        if (words.contains("gtd")) {
            order.expiry(time(after(words, "gtd")));
        }
        if (words.contains("onClose")) {
            order.orderType(OrderTypeCode.MARKET_ON_CLOSE);
        }
        order.postOnly(words.contains("postOnly") ? Bool.TRUE : Bool.FALSE);
        order.oco(words.contains("oco") ? Long.parseLong(after(words, "oco")) : 0);
        driver.sendBracket(sign, size(words, 0), price(words, "stopLoss"), price(words, "takeProfit"));
    }

    private void write(Event report) {
        assertThat(report.time()).isEqualTo(driver.now());
        transcript.add("> " + (report.time() == lineTime ? "" : format(report.time()) + " ") + describe(report));
    }

    private String describe(Event report) {
        return switch (report.type()) {
            case OrderAcceptedDecoder.TEMPLATE_ID ->
                "#" + report.as(new OrderAcceptedDecoder()).order() + " accepted";
            case ExecutionDecoder.TEMPLATE_ID -> describe(report.as(new ExecutionDecoder()), report.time());
            case OrderClosedDecoder.TEMPLATE_ID -> {
                final OrderClosedDecoder in = report.as(new OrderClosedDecoder());
                yield "#" + in.order() + " " + in.outcome().name().toLowerCase(Locale.ROOT)
                        + (in.reason() == ReasonCode.NONE ? "" : " " + in.reason());
            }
            case OrderReplacedDecoder.TEMPLATE_ID -> {
                final OrderReplacedDecoder in = report.as(new OrderReplacedDecoder());
                yield "#" + in.order() + " v" + in.revision() + " is " + UNITS.format(UNITS.of(in.quantity()))
                        + format(" limit ", in.limitPrice()) + format(" stop ", in.stopPrice())
                        + (in.request() == 0 ? "" : " by request " + in.request());
            }
            case RequestRejectedDecoder.TEMPLATE_ID -> {
                final RequestRejectedDecoder in = report.as(new RequestRejectedDecoder());
                yield "#" + in.order() + " " + in.kind() + " " + in.request() + " refused " + in.reason();
            }
            case AmbiguousBarDecoder.TEMPLATE_ID -> "ambiguous";
            default -> throw new IllegalArgumentException("type " + report.type());
        };
    }

    private String describe(ExecutionDecoder in, long due) {
        return "#" + in.order() + (in.side() == side("buy") ? " bought " : " sold ")
                + UNITS.format(UNITS.of(in.quantity())) + format(" at ", in.price())
                + (in.fee().mantissa() == 0 ? "" : " fee " + UNITS.format(UNITS.of(in.fee())))
                + (in.sourceTime() == due ? "" : " done " + format(in.sourceTime()));
    }

    private String format(String label, DecimalDecoder price) {
        return price.mantissa() == NONE ? "" : label + UNITS.format(mirror * UNITS.of(price));
    }

    private SideCode side(String word) {
        return word.equals("buy") == (mirror > 0) ? SideCode.BUY : SideCode.SELL;
    }

    private long price(List<String> words, String key) {
        return words.contains(key) ? price(after(words, key)) : NONE;
    }

    private long price(String word) {
        return word.equals("-") ? NONE : mirror * VenueDriver.units(word);
    }

    private int nextRequest(List<String> words) {
        return requests.merge(id(words), 1, Integer::sum);
    }

    private static long id(List<String> words) {
        return Long.parseLong(words.get(0));
    }

    private static long size(List<String> words, int index) {
        return index < words.size() ? VenueDriver.units(words.get(index)) : NONE;
    }

    private static String after(List<String> words, String key) {
        return words.get(words.indexOf(key) + 1);
    }

    private static long time(String word) {
        return Times.parse("2024-01-0" + (word.length() > 1 && !word.contains("T") ? "2T" : "") + word);
    }

    private static String format(long time) {
        return Times.format(time).replaceAll("^2024-01-0(2T)?|Z$", "");
    }
}
