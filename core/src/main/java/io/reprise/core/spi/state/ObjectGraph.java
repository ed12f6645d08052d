package io.reprise.core.spi.state;

import io.reprise.core.internal.state.StateCapture;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.function.Predicate;

/**
 * Saves and restores all the state that some roots lead to, with no code in the classes that hold it.
 *
 * <p>A run's opening is its records through {@code Prepare}. To restore, run the opening again on new roots, make their
 * graph, and give it the saved bytes. The objects that the opening made keep their identity and their final fields, and
 * the saved values are laid over the rest. Objects that were made later are made again.
 *
 * <p>In the engine's classes a field is not state if it is {@code transient}, an SBE flyweight, an {@code EventWriter} or
 * an {@code EventLog}. Call every method between inputs, on the thread that owns the roots.
 */
public final class ObjectGraph {
    private final StateCapture capture;

    private ObjectGraph(StateCapture capture) {
        this.capture = capture;
    }

    /**
     * Call this right after the opening.
     *
     * @param roots each is saved in a section of its own. One may refer to what earlier ones lead to, but not to later
     *     ones. A processor, or a strategy on its own, comes first
     */
    public static ObjectGraph of(Object... roots) {
        return new ObjectGraph(new StateCapture(List.of(roots)));
    }

    /** A line for each field that cannot be captured, going by what the opening left in it and by its declared type. */
    public List<String> problems() {
        return capture.problems();
    }

    /**
     * Equal states give equal bytes.
     *
     * @throws StateException if a field holds what cannot be captured
     */
    public byte[] save() {
        return capture.save();
    }

    /**
     * @param saved from a graph with these roots, and perhaps more after them
     * @throws StateException if the bytes are damaged or do not fit; the roots must then be thrown away
     */
    public void restore(byte[] saved) {
        restore(saved, field -> true);
    }

    /** Restores only some fields, named as in {@link #layout}, so that a test can show that each one is needed. */
    public void restore(byte[] saved, Predicate<String> fields) {
        capture.restore(saved, fields);
    }

    /**
     * A line that names the first field in which the roots now differ from a saved state, or empty if none does. Fields
     * that the engine has gained since the saving are not compared.
     *
     * @throws StateException if the bytes are damaged or do not fit, or a field holds what cannot be captured
     */
    public Optional<String> difference(byte[] saved) {
        return capture.difference(saved);
    }

    /** The engine's classes, fields and enum constants that this graph's bytes may name, each on a line. */
    public SortedSet<String> layout() {
        return capture.layout();
    }
}
