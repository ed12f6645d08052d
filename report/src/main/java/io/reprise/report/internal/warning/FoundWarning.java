package io.reprise.report.internal.warning;

import io.reprise.api.Json;
import io.reprise.report.RunWarning;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

record FoundWarning(String kind, String text, Optional<String> symbol, long count, Instant time) implements RunWarning {
    @Override
    public Json toJson() {
        final Map<String, Object> json = new LinkedHashMap<>();
        json.put("kind", kind);
        json.put("text", text);
        symbol.ifPresent(name -> json.put("symbol", name));
        json.put("count", count);
        json.put("time", time);
        return Json.of(json);
    }

    @Override
    public String toString() {
        return toJson().toString();
    }
}
