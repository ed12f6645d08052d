package io.reprise.core.internal.dispatch;

import io.reprise.api.Json;
import io.reprise.api.JsonException;
import io.reprise.core.BadInputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;

/** The strategy's arguments, and which of them it has read. */
public final class Arguments {
    private final Json all;
    private final Map<String, Json> read = new HashMap<>();
    private boolean allRead;

    Arguments(Json all) {
        this.all = all;
    }

    public Json all() {
        allRead = true;
        return all;
    }

    public Json get(String name) {
        final Json known = read.get(name);
        if (known != null) {
            return known;
        }
        Json value = all.get(name);
        if (value.isNull() && name.contains(".")) {
            value = all;
            for (String key : name.split("\\.", -1)) {
                value = read(value, parent -> parent.get(key));
            }
        }
        read.put(name, value);
        return value;
    }

    public <T> T get(String name, T fallback, Function<Json, T> type) {
        final Json value = get(name);
        return value.isNull() ? fallback : read(value, type);
    }

    /** The names that were given and never read, nested ones too. */
    public List<String> unread() {
        final List<String> unread = new ArrayList<>();
        if (!allRead) {
            collectUnread("", all, unread);
        }
        return unread;
    }

    public String unreadWarning(String name) {
        return "the strategy never read the argument " + name + "; it asked for " + asked();
    }

    /** The names that the strategy asked for. */
    public Set<String> asked() {
        return new TreeSet<>(read.keySet());
    }

    private void collectUnread(String prefix, Json object, List<String> unread) {
        for (String key : object.keys()) {
            final String name = prefix + key;
            if (read.containsKey(name)) {
                continue;
            }
            if (object.get(key).isObject() && asked().stream().anyMatch(asked -> asked.startsWith(name + "."))) {
                collectUnread(name + ".", object.get(key), unread);
            } else {
                unread.add(name);
            }
        }
    }

    private static <T> T read(Json value, Function<Json, T> reading) {
        try {
            return reading.apply(value);
        } catch (JsonException e) {
            throw new BadInputException("argument " + e.getMessage(), e);
        }
    }
}
