package io.reprise.loader.spi;

import io.reprise.api.Strategy;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceLoader;

/** The strategies that are known by name: {@code SmaCross} is {@code sma-cross}. */
public final class BuiltIns {
    private BuiltIns() {}

    public static Map<String, Class<? extends Strategy>> all() {
        final Map<String, Class<? extends Strategy>> found = new LinkedHashMap<>();
        ServiceLoader.load(Strategy.class, Strategy.class.getClassLoader()).stream()
                .forEach(provider -> found.put(nameOf(provider.type()), provider.type()));
        return found;
    }

    static String nameOf(Class<?> type) {
        return type.getSimpleName().replaceAll("(?<=[a-z0-9])(?=[A-Z])", "-").toLowerCase(Locale.ROOT);
    }
}
