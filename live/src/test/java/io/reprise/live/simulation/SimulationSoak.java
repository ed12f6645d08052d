package io.reprise.live.simulation;

import io.reprise.live.simulation.FaultSimulation.Faults;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.LongFunction;

/** Runs a range of seeds: with every fault of storage against the unreliable platform, or at flawed venues. {@code scripts/simulate} starts it. */
public final class SimulationSoak {
    static final Duration PULSE = Duration.ofMillis(700);

    private static final int SEEDS_BETWEEN_NOTES = 10_000;
    private static final int FAILURES_WITH_TRACES = 1;

    private SimulationSoak() {}

    /** Takes the number of seeds, the first, the number of threads, and {@code storage} or {@code venues}. Exits with 1 if any seed failed. */
    public static void main(String[] args) throws InterruptedException {
        long seeds = Long.parseLong(args[0]);
        long began = System.nanoTime();
        AtomicLong failures = new AtomicLong();
        LongFunction<Tally> kind = args[3].equals("venues") ? SimulationSoak::runAtFlawedVenues : SimulationSoak::run;
        Tally tally = run(kind, Long.parseLong(args[1]), seeds, Integer.parseInt(args[2]), failure -> {
            if (failures.incrementAndGet() <= FAILURES_WITH_TRACES) {
                failure.printStackTrace();
            } else {
                System.err.println(String.valueOf(failure.getMessage()).replaceAll("\\s+", " "));
            }
        });
        System.out.println(tally);
        System.out.println(failures + " of " + seeds + " seeds failed, in "
                + Duration.ofNanos(System.nanoTime() - began).toSeconds() + " s");
        System.exit(failures.get() == 0 ? 0 : 1);
    }

    /** @throws AssertionError if the seed fails */
    public static Tally run(long seed) {
        FaultSimulation simulation = new FaultSimulation(seed, PULSE, false, Faults.ALL);
        simulation.run(new UnreliablePlatformEnvironment(simulation));
        return simulation.tally();
    }

    /** @throws AssertionError if the seed fails */
    public static Tally runAtFlawedVenues(long seed) {
        FaultSimulation simulation = new FaultSimulation(seed, PULSE, false, Faults.VENUES);
        simulation.run(new FlawedVenues(simulation));
        return simulation.tally();
    }

    /** @param failures is called on any of the threads */
    static Tally run(LongFunction<Tally> kind, long first, long seeds, int threads, Consumer<Throwable> failures)
            throws InterruptedException {
        Tally total = new Tally();
        AtomicLong next = new AtomicLong(first);
        List<Thread> workers = new ArrayList<>();
        for (int i = 0; i < threads; i++) {
            workers.add(new Thread(() -> {
                for (long seed = next.getAndIncrement(); seed < first + seeds; seed = next.getAndIncrement()) {
                    if (seed > first && (seed - first) % SEEDS_BETWEEN_NOTES == 0) {
                        System.err.println((seed - first) + " seeds");
                    }
                    try {
                        Tally one = kind.apply(seed);
                        synchronized (total) {
                            total.add(one);
                        }
                    } catch (Throwable failure) {
                        failures.accept(failure);
                    }
                }
            }));
        }
        workers.forEach(Thread::start);
        for (Thread worker : workers) {
            worker.join();
        }
        return total;
    }
}
