package io.reprise.report.internal.measure;

import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.Position;

/** Several observers as one. */
public final class Observers implements Observer {
    private final Observer[] all;

    public Observers(Observer... all) {
        this.all = all.clone();
    }

    @Override
    public void onFill(Event execution, OrderState order, long quantity, long price, long fee) {
        for (Observer observer : all) {
            observer.onFill(execution, order, quantity, price, fee);
        }
    }

    @Override
    public void onOrder(OrderState order) {
        for (Observer observer : all) {
            observer.onOrder(order);
        }
    }

    @Override
    public void onTradeOpened(Position position) {
        for (Observer observer : all) {
            observer.onTradeOpened(position);
        }
    }

    @Override
    public void onTrade(RoundTrip trade) {
        for (Observer observer : all) {
            observer.onTrade(trade);
        }
    }

    @Override
    public void onPoint(long time, Portfolio portfolio) {
        for (Observer observer : all) {
            observer.onPoint(time, portfolio);
        }
    }

    @Override
    public void onProblem(String problem) {
        for (Observer observer : all) {
            observer.onProblem(problem);
        }
    }
}
