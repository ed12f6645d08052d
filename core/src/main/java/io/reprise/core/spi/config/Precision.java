package io.reprise.core.spi.config;

import io.reprise.core.spi.math.Scale;

/** The scales of the engine's prices, order quantities and money. */
public record Precision(Scale price, Scale quantity, Scale money) {}
