package io.reprise.fix;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.fix.internal.marketdata.Halts;
import io.reprise.fix.internal.marketdata.MarketDataSubscriber;
import io.reprise.fix.internal.message.Requests;
import io.reprise.fix.internal.settings.ClientSettings;
import io.reprise.live.Subscription;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Books, the last trade and halts, with no session under them. */
class BookTest {
    private static final List<Subscription> BOTH =
            List.of(new Subscription(0, "ABC", 0), new Subscription(1, "XYZ", 0));

    private final RecordingFeed recorded = new RecordingFeed();
    private MarketDataSubscriber data;
    private Halts halts;

    @TempDir
    Path folder;

    /** The bids begin as 1 at 100, 2 at 99 and 3 at 98, as far as the depth goes. A slash divides two messages. */
    @ParameterizedTest
    @CsvSource(delimiter = '>', textBlock = """
            0 > 279=0,278=a,270=99,271=5;279=0,278=b,270=99,271=7 / 279=2,278=a          > 1@100 9@99 3@98
            0 > 279=0,278=a,270=97,271=5;279=0,278=b,270=97,271=7 / 279=1,278=a,270=96   > 1@100 2@99 3@98 7@97 5@96
            0 > 279=0,278=a,270=97,271=5 / 279=1,278=b,280=a,271=6 / 279=2,278=a         > 1@100 2@99 3@98 6@97
            0 > 279=1,278=a,270=99,271=5 / 279=2,278=z,270=98                            > 1@100 5@99
            0 > 279=0,270=99,271=5;279=1,270=98,271=0;279=2,270=100                      > 5@99
            3 > 279=0,270=101,271=5 / 279=2,270=101                                      > 1@100 2@99
            3 > 279=0,290=1,270=101,271=5                                                > 5@101 1@100 2@99
            3 > 279=0,290=1,270=101,271=5 / 279=2,290=4 / 279=2,290=2                    > 5@101 2@99
            3 > 279=2,290=1;279=2,290=1;279=0,290=2,270=97,271=4                         > 3@98 4@97
            3 > 279=2,290=1,270=100;279=2,290=2,270=99                                   > 3@98
            3 > 279=1,290=1,270=97,271=4 / 279=1,290=2,270=96 / 279=1,290=3,270=95       > 4@97 2@96 3@95
            3 > 279=1,1023=2,271=8;279=5,1023=3,270=90,271=9                             > 1@100 8@99 9@90
            3 > 279=3,1023=2                                                             > 3@98
            3 > 279=4,1023=2                                                             > 1@100
            1 > 279=0,270=97,271=4                                                       > 4@97
            1 > 279=0,278=a,270=97,271=4;279=0,278=b,270=97,271=1                        > 5@97
            1 > 279=2,290=1;279=0,290=1,270=99,271=2                                     > 2@99
            """)
    void shouldFindAnEntryByItsIdItsPositionOrItsPrice(int depth, String messages, String expected) throws IOException {
        subscribe("MarketData=depth\nMarketDepth=" + depth);
        final List<String> first = List.of("269=0,270=100,271=1", "269=0,270=99,271=2", "269=0,270=98,271=3");
        data.onSnapshot(TextFields.of("55=ABC|268=" + String.join(";", first.subList(0, depth == 0 ? 3 : depth))));
        for (String entries : messages.split(" / ", -1)) {
            data.onIncrementalRefresh(TextFields.of("268=" + entries.replace("279=", "55=ABC,269=0,279=")));
        }
        assertThat(bids()).isEqualTo(expected);
    }

    @Test
    void shouldFindTheInstrumentOfADeleteThatHasOnlyAnId() throws IOException {
        subscribe("MarketData=depth");
        data.onIncrementalRefresh(TextFields.of("268=279=0,269=1,278=a,55=XYZ,270=5,271=1"));
        data.onIncrementalRefresh(TextFields.of("268=279=2,278=a"));
        assertThat(recorded.drain()).containsExactly("depth 1 T false 1 SELL 5 1", "depth 1 T false 1 SELL 5 0");
    }

    @Test
    void shouldPassOnATradeOnceThoughSnapshotsRepeatIt() throws IOException {
        subscribe("MarketData=trades");
        for (String trade :
                List.of("271=1", "271=1", "271=2,273=15:00:00", "271=2,273=15:00:00", "271=2,273=15:00:01")) {
            data.onSnapshot(TextFields.of("55=ABC|268=269=0,270=9,271=1;269=2,270=10," + trade));
        }
        data.onIncrementalRefresh(TextFields.of("268=279=0,269=2,55=ABC,270=10,271=3,2446=2"));
        data.onSnapshot(TextFields.of("55=ABC|268=269=0,270=9,271=1;269=2,270=10,271=3"));
        assertThat(recorded.drain())
                .containsExactly("trade 0 T 10 2 null", "trade 0 1704207601000000000 10 2 null", "trade 0 T 10 3 SELL");
    }

    @Test
    void shouldHaltAnInstrumentWhileItOrItsSessionIsHalted() throws IOException {
        subscribe("");
        halts.onSecurityStatus("ABC", TextFields.of("326=2|58=news"));
        halts.onSecurityStatus("ABC", TextFields.of("326=7"));
        halts.onTradingSessionStatus(TextFields.of("340=1|58=outage"));
        halts.onTradingSessionStatus(TextFields.of("340=2"));
        halts.onRunDisconnected();
        halts.subscribe(BOTH);
        halts.onSecurityStatus("ABC", TextFields.of("326=17"));
        assertThat(recorded.drain())
                .containsExactly("halted 0 news", "halted 1 outage", "resumed 1", "halted 0 news", "resumed 0");
    }

    private void subscribe(String lines) throws IOException {
        final ClientSettings settings = OrderDriver.settings(folder, "Symbols=ABC,XYZ\n" + lines);
        final Requests requests = new Requests(message -> 1);
        halts = new Halts(settings, recorded.feed, requests);
        data = new MarketDataSubscriber(settings, recorded.feed, requests, halts);
        halts.subscribe(BOTH);
        data.subscribe(BOTH);
    }

    /** The book that a run would have built from the feed. */
    private String bids() {
        final Map<Integer, String> sizes = new TreeMap<>(Comparator.reverseOrder());
        for (String call : recorded.drain()) {
            final String[] words = call.split(" ", -1);
            final int levels = Integer.parseInt(words[4]);
            for (int level = 0; level < levels; level++) {
                sizes.put(Integer.valueOf(words[5 + levels + level]), words[5 + 2 * levels + level]);
            }
        }
        return sizes.entrySet().stream()
                .filter(level -> !level.getValue().equals("0"))
                .map(level -> level.getValue() + "@" + level.getKey())
                .collect(Collectors.joining(" "));
    }
}
