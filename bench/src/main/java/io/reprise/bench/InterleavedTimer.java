package io.reprise.bench;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;

/** Times tasks in turns, so that noise on the machine affects all alike, and takes each one's median. */
final class InterleavedTimer {
    private final Map<String, LongSupplier> tasks = new LinkedHashMap<>();
    private final int warmUps;
    private final int rounds;
    private final Runnable afterRound;

    /** @param afterRound tidies up, and is not timed */
    InterleavedTimer(int warmUps, int rounds, Runnable afterRound) {
        this.warmUps = warmUps;
        this.rounds = rounds;
        this.afterRound = afterRound;
    }

    InterleavedTimer add(String name, Runnable task) {
        return addSelfTimed(name, () -> {
            final long start = System.nanoTime();
            task.run();
            return System.nanoTime() - start;
        });
    }

    /** @param task gives the nanoseconds of the part of it that counts */
    InterleavedTimer addSelfTimed(String name, LongSupplier task) {
        tasks.put(name, task);
        return this;
    }

    Map<String, Double> run() {
        final Map<String, List<Double>> seconds = new LinkedHashMap<>();
        for (int round = -warmUps; round < rounds; round++) {
            for (Map.Entry<String, LongSupplier> task : tasks.entrySet()) {
                // Collects first, so that no task is charged for another's garbage.
                System.gc();
                final long elapsed = task.getValue().getAsLong();
                if (round >= 0) {
                    seconds.computeIfAbsent(task.getKey(), name -> new ArrayList<>())
                            .add(elapsed / 1e9);
                }
            }
            afterRound.run();
        }
        final Map<String, Double> medians = new LinkedHashMap<>();
        seconds.forEach((name, times) ->
                medians.put(name, times.stream().sorted().toList().get(times.size() / 2)));
        return medians;
    }
}
