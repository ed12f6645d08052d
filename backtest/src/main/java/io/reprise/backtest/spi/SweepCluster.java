package io.reprise.backtest.spi;

import io.reprise.core.BadInputException;

/** Runs sweeps on a cluster. The Spark module provides it as a service. */
public interface SweepCluster {
    /** @throws BadInputException if that is not the address of a master */
    SweepWorkers.Factory at(String master);
}
