package io.reprise.core.internal.series.indicator;

/** What an indicator remembers between records. Its node holds it in a field, where a snapshot can find it. */
public interface IndicatorState {}
