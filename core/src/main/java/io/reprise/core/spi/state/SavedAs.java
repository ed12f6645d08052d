package io.reprise.core.spi.state;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Keeps the name by which snapshots know a field or a class of the engine's, once it has been renamed or moved. */
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.FIELD, ElementType.TYPE})
public @interface SavedAs {
    /** The field's first name, or the class's first binary name. */
    String value();
}
