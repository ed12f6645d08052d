package io.reprise.live;

import io.reprise.api.Series;
import io.reprise.api.Strategy;
import java.util.ArrayDeque;
import java.util.Deque;

/** Each order depends on all that came before it, so a snapshot that lost anything would change the fills. */
public class RememberingStrategy extends Strategy {
    private final Deque<Double> averages = new ArrayDeque<>();
    private Series average;
    int size = 7;

    @Override
    protected void onPrepare() {
        average = instrument(0).close().ema(50);
    }

    @Override
    protected void onNext() {
        if (count() % 100 == 0) {
            averages.addLast(average.now());
            if (averages.size() > 9) {
                averages.removeFirst();
            }
            instrument(0).targetPosition((int) (averages.getFirst() * 1e6) % size + random().nextInt(3));
        }
    }
}
