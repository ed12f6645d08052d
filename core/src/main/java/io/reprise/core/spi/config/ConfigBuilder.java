package io.reprise.core.spi.config;

import io.reprise.api.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A configuration, with single keys set over it. */
public final class ConfigBuilder {
    private final Map<List<String>, Object> overrides = new LinkedHashMap<>();
    private Config base = Config.defaults();

    public void use(Config config) {
        base = config;
    }

    /** An instrument's symbol may itself hold dots. */
    public void set(String key, Object value) {
        final List<String> path = List.of(key.split("\\.", 2));
        final int last = key.lastIndexOf('.');
        final boolean ofInstrument = key.startsWith("instruments.") && last > "instruments.".length();
        overrides.put(
                ofInstrument
                        ? List.of("instruments", key.substring("instruments.".length(), last), key.substring(last + 1))
                        : path,
                value);
    }

    public Config config() {
        Json json = base.given();
        for (Map.Entry<List<String>, Object> override : overrides.entrySet()) {
            json = with(json, override.getKey(), override.getValue());
        }
        return overrides.isEmpty() ? base : Config.parse(json);
    }

    private static Json with(Json object, List<String> path, Object value) {
        if (path.isEmpty()) {
            return Json.of(value);
        }
        final Map<String, Json> members = new LinkedHashMap<>();
        object.keys().forEach(key -> members.put(key, object.get(key)));
        members.put(path.get(0), with(object.get(path.get(0)), path.subList(1, path.size()), value));
        return Json.of(members);
    }
}
