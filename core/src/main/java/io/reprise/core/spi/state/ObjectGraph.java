package io.reprise.core.spi.state;

import java.util.List;
import java.util.Optional;

/** Saves and restores all the state that can be reached from some roots. */
public final class ObjectGraph {
    private ObjectGraph() {}

    /** Call this right after the opening records have been processed. */
    public static ObjectGraph of(Object... roots) {
        return new ObjectGraph();
    }

    /** One line for each field that cannot be captured; empty if none is known. */
    public List<String> problems() {
        return List.of("no state can be captured yet");
    }

    /** @throws StateException if a field holds what cannot be captured */
    public byte[] save() {
        throw new StateException("no state can be captured yet");
    }

    /** @throws StateException if the bytes are damaged or do not fit; the roots must then be thrown away */
    public void restore(byte[] saved) {
        throw new StateException("no state can be captured yet");
    }

    /** The first field in which the roots now differ from the saved state, or empty if there is none. */
    public Optional<String> difference(byte[] saved) {
        throw new StateException("no state can be captured yet");
    }
}
