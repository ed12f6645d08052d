package io.reprise.backtest.internal.sweep;

import io.reprise.api.Json;
import io.reprise.core.BadInputException;
import io.reprise.report.spi.html.Figures;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PrimitiveIterator;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.agrona.collections.LongHashSet;
import org.jspecify.annotations.Nullable;

/** The combinations that a sweep runs. Each is a point: its place in the whole grid, where the last axis varies fastest. */
public final class Grid {
    static final int MAX_RUNS = 1_000_000;
    private static final int MAX_DRAWS = 5 * MAX_RUNS;

    final List<Axis> axes;
    final List<String> names;
    final List<String> constraintTexts;
    private final List<Constraint> constraints;
    final Json fixed;

    /** How many points lie between neighbours on each axis. */
    private final long[] strides;

    private final long size;
    private final long @Nullable [] sample;
    final long runs;

    /**
     * @param fixed the arguments that do not vary
     * @param sample how many points to draw, or 0 for all
     */
    public Grid(List<Axis> axes, List<String> rules, Json fixed, int sample, long seed) {
        this.axes = List.copyOf(axes);
        this.constraintTexts = List.copyOf(rules);
        this.fixed = fixed;
        names = namesOf(axes, fixed);
        constraints = rules.stream().map(rule -> new Constraint(rule, names)).toList();
        size = sizeOf(axes, sample);
        strides = new long[axes.size()];
        for (int i = strides.length - 1; i >= 0; i--) {
            strides[i] = i == strides.length - 1
                    ? 1
                    : strides[i + 1] * axes.get(i + 1).values().size();
        }
        this.sample = sample == 0
                ? null
                : size <= MAX_RUNS ? select(sample, new Random(seed)) : draw(sample, new Random(seed));
        runs = points().count();
        if (runs == 0) {
            throw new BadInputException("no combination of the grid meets " + String.join(" and ", rules));
        }
    }

    boolean isSampled() {
        return sample != null;
    }

    /** In grid order. */
    LongStream points() {
        return sample != null ? Arrays.stream(sample) : allowed();
    }

    /** Which of an axis's values a point has. */
    int index(long point, int axis) {
        return (int) (point / strides[axis] % axes.get(axis).values().size());
    }

    Json arguments(long point) {
        final Map<String, Json> values = new LinkedHashMap<>();
        for (int i = 0; i < axes.size(); i++) {
            values.put(axes.get(i).name(), value(point, i));
        }
        return Json.of(values);
    }

    private Json value(long point, int axis) {
        return axes.get(axis).values().get(index(point, axis));
    }

    private LongStream allowed() {
        return LongStream.range(0, size).filter(this::allows);
    }

    private boolean allows(long point) {
        final Function<String, Json> arguments =
                name -> names.indexOf(name) >= axes.size() ? fixed.get(name) : value(point, names.indexOf(name));
        for (Constraint constraint : constraints) {
            if (!constraint.test(arguments)) {
                return false;
            }
        }
        return true;
    }

    /** Samples a small grid in one pass: each point is taken with the probability still wanted / still left. */
    private long[] select(int wanted, Random random) {
        int left = (int) allowed().count();
        final long[] chosen = new long[Math.min(wanted, left)];
        final PrimitiveIterator.OfLong points = allowed().iterator();
        for (int taken = 0; taken < chosen.length; left--) {
            final long point = points.nextLong();
            if (random.nextInt(left) < chosen.length - taken) {
                chosen[taken++] = point;
            }
        }
        return chosen;
    }

    private long[] draw(int wanted, Random random) {
        final LongHashSet chosen = new LongHashSet();
        for (int draws = 0; chosen.size() < wanted; draws++) {
            if (draws == MAX_DRAWS) {
                throw new BadInputException("only " + Figures.count(chosen.size(), "combination") + " turned up in "
                        + Figures.count(MAX_DRAWS, "draw") + "; ask for a smaller sample, or loosen the constraints");
            }
            final long point = Math.floorMod(random.nextLong(), size);
            if (allows(point)) {
                chosen.add(point);
            }
        }
        return chosen.stream().mapToLong(Long::longValue).sorted().toArray();
    }

    private static List<String> namesOf(List<Axis> axes, Json fixed) {
        if (axes.isEmpty()) {
            throw new BadInputException("a sweep needs a grid; give one, as in --grid fast=5..50:5");
        }
        final List<String> names = new ArrayList<>(axes.stream().map(Axis::name).toList());
        names.addAll(fixed.keys());
        final Set<String> seen = new HashSet<>();
        for (String name : names) {
            if (!seen.add(name)) {
                throw new BadInputException(
                        "the argument " + name + " is given twice; give it one --grid or one --arg");
            }
        }
        return names;
    }

    private static long sizeOf(List<Axis> axes, int sample) {
        final BigInteger size = axes.stream()
                .map(axis -> BigInteger.valueOf(axis.values().size()))
                .reduce(BigInteger.ONE, BigInteger::multiply);
        final String has = "the grid has " + Figures.exact(new BigDecimal(size)) + " combinations";
        if (size.compareTo(BigInteger.TEN.pow(18)) > 0) {
            throw new BadInputException(has + ", past the limit of 10^18 even for a sample; make it smaller");
        }
        if ((sample == 0 ? size.longValue() : Math.min(sample, size.longValue())) > MAX_RUNS) {
            throw new BadInputException(has + ", and the limit is " + Figures.count(MAX_RUNS, "run")
                    + "; make it smaller, or run part of it with --sample N");
        }
        return size.longValue();
    }
}
