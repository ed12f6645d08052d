package io.reprise.fix;

import io.reprise.api.OrderType;
import io.reprise.api.Side;
import io.reprise.api.TimeInForce;
import io.reprise.live.OrderRequest;

/** A request as a run would make it: unless it is changed, to buy 10 ABC. */
final class StubOrderRequest implements OrderRequest {
    private final long id;
    private final OrderType type;
    private final TimeInForce timeInForce;
    private final double limit;
    private final double stop;
    private long time = System.currentTimeMillis() * 1_000_000;
    private int request;
    private int previous;
    private String symbol = "ABC";
    private Side side = Side.BUY;
    private double quantity = 10;
    private double filled;
    private String tag = "";

    private StubOrderRequest(long id, OrderType type, TimeInForce timeInForce, double limit, double stop) {
        this.id = id;
        this.type = type;
        this.timeInForce = timeInForce;
        this.limit = limit;
        this.stop = stop;
    }

    static StubOrderRequest of(long id, OrderType type, TimeInForce timeInForce, double limit, double stop) {
        return new StubOrderRequest(id, type, timeInForce, limit, stop);
    }

    static StubOrderRequest limit(long id) {
        return of(id, OrderType.LIMIT, TimeInForce.GTC, 99.5, Double.NaN);
    }

    StubOrderRequest request(int number, int before, double booked) {
        request = number;
        previous = before;
        filled = booked;
        return this;
    }

    StubOrderRequest postOnlySell(String of, double size, String label) {
        side = Side.SELL;
        symbol = of;
        quantity = size;
        tag = label;
        return this;
    }

    StubOrderRequest madeAt(long when) {
        time = when;
        return this;
    }

    @Override
    public long id() {
        return id;
    }

    @Override
    public int request() {
        return request;
    }

    @Override
    public int previousRequest() {
        return previous;
    }

    @Override
    public int stream() {
        return 0;
    }

    @Override
    public String symbol() {
        return symbol;
    }

    @Override
    public Side side() {
        return side;
    }

    @Override
    public OrderType type() {
        return type;
    }

    @Override
    public TimeInForce timeInForce() {
        return timeInForce;
    }

    @Override
    public long expiry() {
        return PlatformDriver.TIME;
    }

    @Override
    public boolean postOnly() {
        return side == Side.SELL;
    }

    @Override
    public double quantity() {
        return quantity;
    }

    @Override
    public double limitPrice() {
        return limit;
    }

    @Override
    public double stopPrice() {
        return stop;
    }

    @Override
    public double trail() {
        return Double.NaN;
    }

    @Override
    public double filled() {
        return filled;
    }

    @Override
    public double averagePrice() {
        return filled == 0 ? Double.NaN : 99;
    }

    @Override
    public long parent() {
        return 0;
    }

    @Override
    public long oco() {
        return 0;
    }

    @Override
    public int exits() {
        return 0;
    }

    @Override
    public String tag() {
        return tag;
    }

    @Override
    public long time() {
        return time;
    }
}
