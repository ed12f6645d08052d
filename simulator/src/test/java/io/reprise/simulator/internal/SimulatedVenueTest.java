package io.reprise.simulator.internal;

import static io.reprise.simulator.internal.VenueDriver.NONE;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Json;
import io.reprise.api.Side;
import io.reprise.codecs.OrderAcceptedDecoder;
import io.reprise.codecs.OrderClosedDecoder;
import io.reprise.codecs.RequestRejectedDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import io.reprise.simulator.spi.CostModels;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SimulatedVenueTest {
    private static final String MARKET_ORDER = "data daily\n2 buy 10\n3 bar 100 101 99 100";

    @Test
    void shouldTellAFeeModelOfEachFillAndStillApplyTheMinimum() {
        final List<String> calls = new ArrayList<>();
        final CostModels.Fees fees = (symbol, side, quantity, price, maker) -> {
            calls.add(symbol + " " + side + " " + quantity + " " + price + " " + maker);
            return maker ? 0.25 : 0.1 + 0.2 * quantity;
        };
        final Config config = config("{\"instruments\": {\"X\": {\"feePerUnit\": 9, \"minFee\": 1}}}");

        final List<String> reports = VenueScript.reports(new SimulatedVenue(config, new CostModels(fees, null)), """
                data quotes
                10:00 quote 99 100 50 50
                buy 10
                sell 5 limit 101
                10:01 quote 101 102 50 50""");

        assertThat(calls).containsExactly("X BUY 10.0 100.0 false", "X SELL 5.0 101.0 true");
        assertThat(reports)
                .containsExactly(
                        "> #1 accepted", "> #1 bought 10 at 100 fee 2.1", "> #2 accepted", "> #2 sold 5 at 101 fee 1");
    }

    @Test
    void shouldCountALimitAsAMakerOnBarsOnlyOnceItHasRested() {
        final CostModels.Fees fees = (symbol, side, quantity, price, maker) -> maker ? -1 : 1;

        final List<String> reports =
                VenueScript.reports(new SimulatedVenue(Config.defaults(), new CostModels(fees, null)), """
                data daily
                2 buy 1 limit 100
                buy 1 limit 99
                buy 1 limit 98
                3 bar 100 101 99 100
                4 bar 97 98 96 97""");

        assertThat(reports)
                .endsWith("> #1 bought 1 at 100 fee 1", "> #2 bought 1 at 99 fee -1", "> #3 bought 1 at 97 fee -1");
    }

    @Test
    void shouldRoundAModelsSlippageToTheTickAndKeepItInsideTheBar() {
        final CostModels.Slippage slippage =
                (symbol, side, quantity, price) -> side == Side.BUY ? price * quantity / 2500 : 7;
        final Config config =
                config("{\"instruments\": {\"X\": {\"tick\": 0.25}}, \"simulator\": {\"slippageTicks\": 1}}");

        final List<String> reports = VenueScript.reports(
                new SimulatedVenue(config, new CostModels(null, slippage)),
                "data daily\n2 buy 10\nsell 10\n3 bar 100 101 99 100");

        assertThat(reports).endsWith("> #1 bought 10 at 100.5", "> #2 sold 10 at 99");
    }

    @ParameterizedTest
    @ValueSource(doubles = {Double.NaN, Double.POSITIVE_INFINITY, -0.5})
    void shouldRefuseSlippageThatIsNoDistance(double distance) {
        final SimulatedVenue venue = new SimulatedVenue(
                Config.defaults(), new CostModels(null, (symbol, side, quantity, price) -> distance));

        assertThatThrownBy(() -> VenueScript.reports(venue, MARKET_ORDER))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("slippage model gave " + distance + " for X");
    }

    @Test
    void shouldRefuseAFeeThatIsNoNumber() {
        final SimulatedVenue venue = new SimulatedVenue(
                Config.defaults(), new CostModels((symbol, side, quantity, price, maker) -> Double.NaN, null));

        assertThatThrownBy(() -> VenueScript.reports(venue, MARKET_ORDER))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("fee model gave NaN for X");
    }

    @Test
    void shouldRefuseSlippageInTicksForAnInstrumentWithNoTick() {
        final SimulatedVenue venue = VenueDriver.venue("{\"simulator\": {\"slippageTicks\": 1}}");

        assertThatThrownBy(() -> venue.define(VenueDriver.stream("X", Times.DAY, StreamInfo.Content.BARS)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("instruments.X.tick");
    }

    @Test
    void shouldKeepAReportIntactWhileItsHandlerSendsOrders() {
        final VenueDriver driver = new VenueDriver(VenueDriver.venue("{}"), report -> {});
        driver.venue.define(VenueDriver.stream("X", Times.DAY, StreamInfo.Content.BARS));
        driver.send(1, RandomOrderFlow.LOT, NONE, NONE, NONE);
        driver.send(1, RandomOrderFlow.LOT, NONE, NONE, NONE);

        final Event first = requireNonNull(driver.venue.poll(0)).time(5);
        for (int i = 0; i < 1_000; i++) {
            driver.send(1, RandomOrderFlow.LOT, NONE, NONE, NONE);
        }

        assertThat(first.as(new OrderAcceptedDecoder()).order()).isEqualTo(1);
        assertThat(first.time()).isEqualTo(5);
        assertThat(requireNonNull(driver.venue.poll(0))
                        .as(new OrderAcceptedDecoder())
                        .order())
                .isEqualTo(2);
    }

    @Test
    void shouldSayInWordsWhyItClosedAnOrderOrRefusedARequest() {
        final List<String> texts = new ArrayList<>();
        final VenueDriver driver = new VenueDriver(
                VenueDriver.venue("{}"),
                report -> texts.add(
                        report.type() == OrderClosedDecoder.TEMPLATE_ID
                                ? report.as(new OrderClosedDecoder()).text()
                                : report.as(new RequestRejectedDecoder()).text()));
        driver.venue.define(VenueDriver.stream("X", 0));

        driver.cancel(driver.send(1, RandomOrderFlow.LOT, NONE, NONE, NONE), 1);
        driver.poll();

        assertThat(texts)
                .containsExactly(
                        "the instrument has no bars, quotes, trades or depth to match on",
                        "the order has already ended");
    }

    private static Config config(String json) {
        return Config.parse(Json.parse(json));
    }
}
