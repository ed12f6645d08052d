package io.reprise.data.internal;

import io.reprise.core.spi.event.Source;

/**
 * Data that has been opened.
 *
 * @param layout whose layout it has, for people
 */
public record Reading(Source source, String layout) {}
