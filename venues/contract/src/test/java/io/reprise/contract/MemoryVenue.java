package io.reprise.contract;

import static java.math.BigDecimal.ONE;
import static java.math.BigDecimal.TEN;
import static java.math.BigDecimal.ZERO;

import io.reprise.api.OrderType;
import io.reprise.api.RejectReason;
import io.reprise.api.Side;
import io.reprise.api.TimeInForce;
import io.reprise.live.CashChange;
import io.reprise.live.Feed;
import io.reprise.live.InstrumentTerms;
import io.reprise.live.Listing;
import io.reprise.live.OpenOrder;
import io.reprise.live.OrderRequest;
import io.reprise.live.Platform;
import io.reprise.live.RunInfo;
import io.reprise.live.Subscription;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/**
 * A venue with every ability, and its platform. Its one thread does all the work. Each order is for one unit: a market order
 * fills at 10, and a limit order rests. It keeps no reports, and answers an inquiry with the order's total.
 */
final class MemoryVenue implements TestVenue {
    private static final BigDecimal CASH = BigDecimal.valueOf(1_000);

    private final ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor();
    private final List<VenueOrder> orders = new ArrayList<>();
    private final List<Runnable> deposits = new ArrayList<>();
    private Feed feed;
    private boolean subscribed;
    private boolean losesNextFill;
    private BigDecimal nextFee = ZERO;
    private BigDecimal position = ZERO;

    private static final class VenueOrder {
        private String run;
        private long id;
        private double limit;
        private int request;
        private boolean filled;
        private boolean cancelled;

        boolean isWorking() {
            return !filled && !cancelled;
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // It ends with the thread.
    MemoryVenue() {
        thread.scheduleWithFixedDelay(
                () -> {
                    if (subscribed) {
                        feed.quote(0, now(), 9, 11, 1, 1);
                    }
                },
                0,
                20,
                TimeUnit.MILLISECONDS);
    }

    @Override
    public Platform platform() {
        return new Client();
    }

    @Override
    public String symbol() {
        return "X";
    }

    @Override
    public double restingPrice() {
        return 1;
    }

    @Override
    public double position() {
        return CompletableFuture.supplyAsync(() -> position.doubleValue(), thread)
                .join();
    }

    @Override
    public void dropConnection() {
        thread.execute(() -> {
            feed.disconnected("it was dropped");
            connect();
        });
    }

    @Override
    public Set<Ability> abilities() {
        return EnumSet.allOf(Ability.class);
    }

    @Override
    public void restOthersOrder() {
        thread.execute(() -> add("", 0, restingPrice()));
    }

    @Override
    public void fillOthersOrder() {
        thread.execute(() -> position = position.add(ONE));
    }

    @Override
    public void setHalted(boolean halted) {
        thread.execute(halted ? () -> feed.halted(0, "news") : () -> feed.resumed(0));
    }

    @Override
    public void loseNextFill() {
        thread.execute(() -> losesNextFill = true);
    }

    @Override
    public void deposit(BigDecimal amount) {
        thread.execute(() -> {
            String name = "deposit" + deposits.size();
            long time = now();
            Runnable report = () -> feed.cashChanged(name, time, CashChange.TRANSFER, amount, "", "");
            deposits.add(report);
            if (subscribed) {
                report.run();
            }
        });
    }

    @Override
    public void chargeNextFeeInBaseAsset() {
        thread.execute(() -> nextFee = new BigDecimal("0.25"));
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }

    private static long now() {
        return ChronoUnit.NANOS.between(Instant.EPOCH, Instant.now());
    }

    private void connect() {
        feed.terms(
                symbol(),
                InstrumentTerms.ANY
                        .withLot(new BigDecimal("0.01"))
                        .withBaseAsset("COIN")
                        .withCurrency("USD"));
        subscribed = false;
        feed.connected(List.of(Listing.ticks(symbol(), Listing.Content.QUOTES)), Set.of());
    }

    private VenueOrder add(String run, long id, double limit) {
        VenueOrder order = new VenueOrder();
        order.run = run;
        order.id = id;
        order.limit = limit;
        orders.add(order);
        return order;
    }

    private OpenOrder describe(VenueOrder order) {
        return new OpenOrder(
                Integer.toString(orders.indexOf(order)),
                order.run,
                order.id,
                symbol(),
                Side.BUY,
                OrderType.LIMIT,
                TimeInForce.GTC,
                ONE,
                ZERO,
                null,
                BigDecimal.valueOf(order.limit),
                null);
    }

    private final class Client implements Platform {
        private final List<Runnable> adoptions = new ArrayList<>();
        private String run;

        @Override
        public void start(RunInfo info, Feed given) {
            run = info.id();
            adoptions.forEach(thread::execute);
            thread.execute(() -> {
                feed = given;
                connect();
            });
        }

        @Override
        public void subscribe(List<Subscription> subscriptions) {
            thread.execute(() -> {
                subscribed = true;
                deposits.forEach(Runnable::run);
                feed.caughtUp();
            });
        }

        @Override
        public void send(OrderRequest request) {
            long id = request.id();
            double limit = request.limitPrice();
            int sign = request.side().sign();
            thread.execute(() -> {
                VenueOrder order = add(run, id, limit);
                feed.accepted(id);
                if (Double.isNaN(limit)) {
                    order.filled = true;
                    position = position.add(BigDecimal.valueOf(sign)).subtract(nextFee);
                    if (!losesNextFill) {
                        feed.filled(id, "fill", now(), ONE, TEN, nextFee, "COIN");
                    }
                    losesNextFill = false;
                    nextFee = ZERO;
                }
            });
        }

        @Override
        public void cancel(OrderRequest request) {
            long id = request.id();
            int number = request.request();
            thread.execute(() -> {
                VenueOrder order = find(id);
                if (order == null || !order.isWorking()) {
                    feed.cancelRejected(id, number, RejectReason.TOO_LATE, "it is not working");
                } else {
                    order.request = number;
                    order.cancelled = true;
                    feed.cancelled(id);
                }
            });
        }

        @Override
        public void replace(OrderRequest request) {
            long id = request.id();
            int number = request.request();
            double limit = request.limitPrice();
            thread.execute(() -> {
                VenueOrder order = find(id);
                order.request = number;
                order.limit = limit;
                feed.replaced(id, number, number, 1, limit, Double.NaN);
            });
        }

        @Override
        public void inquire(OrderRequest request) {
            long id = request.id();
            thread.execute(() -> {
                VenueOrder order = find(id);
                if (order == null) {
                    feed.unknown(id);
                    return;
                }
                feed.accepted(id);
                if (order.filled) {
                    feed.filledTotal(id, ONE, TEN);
                } else if (order.cancelled) {
                    feed.cancelled(id);
                } else if (order.request > 0) {
                    feed.replaced(id, order.request, order.request, 1, order.limit, Double.NaN);
                }
                feed.known(id, order.request);
            });
        }

        @Override
        public void requestAccount() {
            thread.execute(() -> feed.balances(Map.of("COIN", position, "USD", CASH), Map.of(symbol(), TEN)));
        }

        @Override
        public boolean requestOpenOrders() {
            thread.execute(() -> feed.openOrders(orders.stream()
                    .filter(VenueOrder::isWorking)
                    .map(MemoryVenue.this::describe)
                    .toList()));
            return true;
        }

        @Override
        public boolean adopt(long id, OpenOrder earlier) {
            Runnable adoption = () -> {
                VenueOrder order = orders.get(Integer.parseInt(earlier.id()));
                order.run = run;
                order.id = id;
            };
            if (run == null) {
                adoptions.add(adoption);
            } else {
                thread.execute(adoption);
            }
            return true;
        }

        @Override
        public void close() {
            CompletableFuture.runAsync(() -> subscribed = false, thread).join();
        }

        private VenueOrder find(long id) {
            return orders.stream()
                    .filter(order -> order.run.equals(run) && order.id == id)
                    .findFirst()
                    .orElse(null);
        }
    }
}
