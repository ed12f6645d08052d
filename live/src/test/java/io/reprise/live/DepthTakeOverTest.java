package io.reprise.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Json;
import io.reprise.api.Order;
import io.reprise.api.Side;
import io.reprise.api.Strategy;
import io.reprise.replay.StrategyCode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DepthTakeOverTest {
    @TempDir
    Path folder;

    /** Logs the book that it has when it takes over. */
    public static final class BookReader extends Strategy {
        @Override
        protected void onTakeOver(Json state, List<Order> orders) {
            logWarning(instrument(0).book().bid() + " " + instrument(0).book().ask());
        }
    }

    @Test
    void shouldHaveTheWholeBookThoughTheWarmUpHasOnlyAChangeToIt() {
        List<String> warnings = new ArrayList<>();
        Path old = folder.resolve("old");
        live(old, feed -> {
                    feed.depth(
                            0, 1, true, 2, new Side[] {Side.BUY, Side.SELL}, new double[] {99, 101}, new double[] {5, 5
                            });
                    feed.depth(0, 2, false, 1, new Side[] {Side.BUY}, new double[] {90}, new double[] {5});
                })
                .run();

        live(folder.resolve("new"), feed -> {})
                .takeOver(old)
                .backfill(Duration.ofNanos(1))
                .onWarning(warnings::add)
                .run();

        assertThat(warnings).containsExactly("99.0 101.0");
    }

    /** A paper run that is given this data, and ends. */
    private static Live live(Path in, Consumer<Feed> data) {
        Platform platform = new Platform() {
            private Feed feed;

            @Override
            public void start(RunInfo run, Feed given) {
                feed = given;
                feed.connected(List.of(Listing.ticks("X", Listing.Content.DEPTH)), Set.of());
            }

            @Override
            public void subscribe(List<Subscription> subscriptions) {
                feed.caughtUp();
                data.accept(feed);
                feed.ended();
            }

            @Override
            public void send(OrderRequest order) {}

            @Override
            public void cancel(OrderRequest order) {}

            @Override
            public void replace(OrderRequest order) {}

            @Override
            public void inquire(OrderRequest order) {}

            @Override
            public void requestAccount() {}

            @Override
            public void close() {}
        };
        return Live.in(in)
                .strategy(StrategyCode.of(BookReader.class))
                .platform(platform)
                .paper(true)
                .warmUp(false)
                .reports(false)
                .follower(false);
    }
}
