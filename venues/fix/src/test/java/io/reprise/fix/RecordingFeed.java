package io.reprise.fix;

import io.reprise.live.Feed;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;

/** Writes down each call to a feed as its name and its arguments, and keeps the checkpoints as a run would. */
final class RecordingFeed {
    final Map<Integer, Long> checkpoints = new ConcurrentHashMap<>();
    final Map<String, String> texts = new ConcurrentHashMap<>();
    final BlockingQueue<String> calls = new LinkedBlockingQueue<>();
    final Feed feed;

    /** @param ignored the names of the methods whose calls are left out */
    RecordingFeed(String... ignored) {
        feed = (Feed) Proxy.newProxyInstance(
                Feed.class.getClassLoader(), new Class<?>[] {Feed.class}, (proxy, method, arguments) -> {
                    if (method.getName().equals("checkpoint")) {
                        checkpoint(arguments[0], arguments[1]);
                    } else if (!List.of(ignored).contains(method.getName())) {
                        calls.add((method.getName() + " " + (arguments == null ? "" : format(arguments))).strip());
                    }
                    return null;
                });
    }

    /** Takes all the calls so far. */
    List<String> drain() {
        final List<String> all = new ArrayList<>();
        calls.drainTo(all);
        return all;
    }

    private void checkpoint(Object key, Object value) {
        if (key instanceof Integer number) {
            checkpoints.put(number, (Long) value);
        } else if (value.equals("")) {
            texts.remove((String) key);
        } else {
            texts.put((String) key, (String) value);
        }
    }

    private static String format(Object[] arguments) {
        return Arrays.deepToString(arguments)
                .replaceAll("(\\.\\d*?[1-9])0+(?=[,\\]])", "$1")
                .replaceAll("(OpenOrder|Holdings?)\\[|[\\[\\],]|\\.0+(?=[,\\]])", "")
                .replace(Long.toString(PlatformDriver.TIME), "T");
    }
}
