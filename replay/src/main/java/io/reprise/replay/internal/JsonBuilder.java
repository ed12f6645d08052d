package io.reprise.replay.internal;

import io.reprise.api.Json;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Builds a JSON object whose keys keep their order. */
public final class JsonBuilder {
    private final Map<String, @Nullable Object> members = new LinkedHashMap<>();

    public static JsonBuilder of(Json object) {
        return new JsonBuilder().putAll(object);
    }

    /** Takes whatever {@link Json#of} does. */
    public JsonBuilder put(String key, @Nullable Object value) {
        members.put(key, value);
        return this;
    }

    public JsonBuilder putAll(Json object) {
        object.keys().forEach(key -> members.put(key, object.get(key)));
        return this;
    }

    public JsonBuilder remove(String key) {
        members.remove(key);
        return this;
    }

    public Json toJson() {
        return Json.of(members);
    }
}
