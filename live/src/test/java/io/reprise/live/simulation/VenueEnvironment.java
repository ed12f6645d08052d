package io.reprise.live.simulation;

import io.reprise.core.spi.event.Event;
import io.reprise.live.internal.venue.Platforms;
import java.util.List;
import java.util.Map;

/** The link and the venue, which outlive the client's processes. */
interface VenueEnvironment extends AutoCloseable {

    /** The platforms of a new process. The connections of the one before have gone. */
    Platforms platforms(SimulatedProcess process);

    /** Whether the venue does only what the port allows, so that the run books just its fills and has nothing to warn of. */
    default boolean isSound() {
        return true;
    }

    /** Moves the platform on. */
    void stepPlatform();

    /** Moves the link or the venue on. */
    void stepVenue();

    void dropConnection();

    /** The id of each new order that reached the venue, as often as it did. */
    List<Long> arrivals();

    /** By the venue's own books, as {@link RandomOrderStrategy#fill} writes them. */
    List<String> fills();

    /** By the venue's own books, without those that are flat. */
    Map<String, Double> positions();

    default boolean isLockstep() {
        return false;
    }

    /** The orders that are working, if the venue's books show them. */
    default List<Long> working() {
        return List.of();
    }

    /** Checks what only this world can know. */
    default void audit(List<Event> journal) {}

    @Override
    default void close() {}
}
