package io.reprise.core.spi.engine;

/**
 * Data that a strategy asked for in {@code onStart}. Whoever runs it must find that, and define it as the next stream.
 *
 * @param database empty for the default database, or the platform
 */
public record DataRequest(boolean tradable, String database, String name) {}
