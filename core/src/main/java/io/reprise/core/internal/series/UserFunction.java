package io.reprise.core.internal.series;

import io.reprise.core.internal.series.indicator.IndicatorState;

/** A function or indicator that the strategy supplied, which may keep state of its own. */
record UserFunction<F>(F function) implements IndicatorState {}
