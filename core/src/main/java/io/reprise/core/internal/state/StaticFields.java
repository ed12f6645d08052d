package io.reprise.core.internal.state;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;

/** Stands for an object whose fields are a strategy's static ones, and those of its enums' constants. */
final class StaticFields {
    final Shape shape;

    /** Reading them initialises their classes, so that what they hold belongs to the opening. */
    StaticFields(StrategyClasses strategy) {
        final List<Slot> slots = new ArrayList<>();
        strategy.staticFields().forEach((name, field) -> {
            field.setAccessible(true);
            final Slot slot = new Slot(name, field, null);
            final Object value = slot.get(this);
            if (value == null || !field.isEnumConstant()) {
                slots.add(slot);
                return;
            }
            for (Field member : RawFields.of(value.getClass())) {
                if (member.getDeclaringClass() != Enum.class) {
                    slots.add(new Slot(name + "." + member.getName(), member, value));
                }
            }
        });
        shape = new Shape(StaticFields.class, "static", Shape.Kind.PLAIN, List.copyOf(slots), null);
    }
}
