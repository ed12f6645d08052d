package io.reprise.cli;

import io.reprise.core.BadInputException;
import io.reprise.fix.FixHook;
import io.reprise.fix.FixPlatform;
import io.reprise.live.Live;
import io.reprise.live.Platform;
import io.reprise.live.SocketPlatform;
import io.reprise.loader.spi.UserClasspath;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Option;

/** The options of {@code live} that choose its platforms. */
final class PlatformOptions {
    private static final Pattern ADDRESS = Pattern.compile("(?:\\[([\\p{XDigit}:.]+)]|([\\w.-]+)):(\\d{1,5})");
    private static final Pattern NAMED = Pattern.compile("([\\w-]+)=(.+)", Pattern.DOTALL);
    private static final Pattern ROUTE = Pattern.compile("(.+?)=([\\w-]+(?::[^,]+)?)(?:,([\\w-]+(?::[^,]+)?))?");

    @Option(
            names = "--connect",
            paramLabel = "[NAME=]HOST:PORT",
            description =
                    "A strategy server. Its token, if any, is read from REPRISE_TOKEN. Each of several platforms has a name.")
    private List<String> servers = new ArrayList<>();

    @Option(
            names = "--fix",
            paramLabel = "[NAME=]FILE",
            description = "A venue that speaks FIX: a QuickFIX settings file.")
    private List<String> settingsFiles = new ArrayList<>();

    @Option(
            names = "--fix-hook",
            paramLabel = "[NAME=]CLASS",
            description = "Your own FixHook, on --classpath: for the FIX platform of that name, or for all.")
    private List<String> hooks = new ArrayList<>();

    @Option(names = "--platform", paramLabel = "[NAME=]CLASS", description = "Your own Platform, on --classpath.")
    private List<String> classes = new ArrayList<>();

    @Option(
            names = "--route",
            paramLabel = "SYMBOL=DATA,ORDERS",
            description = "The platforms that give a symbol's data and take its orders. Each is NAME, or NAME:SYMBOL.")
    private List<String> routes = new ArrayList<>();

    /** An option's value, with its name or an empty one. */
    private record Named(String name, String value) {
        static Named of(String text) {
            final Matcher named = NAMED.matcher(text);
            return named.matches() ? new Named(named.group(1), named.group(2)) : new Named("", text);
        }
    }

    /** The token comes from the environment, because other users can read a process's command line. */
    static String token() {
        return Objects.requireNonNullElse(System.getenv("REPRISE_TOKEN"), "");
    }

    void configure(Live live, List<Path> classpath) {
        final int count = servers.size() + settingsFiles.size() + classes.size();
        if (count == 0) {
            throw noAddress();
        }
        final List<Named> files = settingsFiles.stream()
                // A file's own name may have an equals sign.
                .map(text -> Files.exists(Main.path(text)) ? new Named("", text) : Named.of(text))
                .toList();
        final List<Named> namedHooks = hooks.stream().map(Named::of).toList();
        requireUsed(namedHooks, files);
        final UserClasspath users = new UserClasspath(classpath);
        final BiConsumer<String, Platform> add = (name, platform) -> {
            if (!name.isEmpty()) {
                live.platform(name, platform);
            } else if (count == 1) {
                live.platform(platform);
            } else {
                throw new BadInputException("each of a run's several platforms needs a name; write each as in"
                        + " --connect NAME=HOST:PORT or --fix NAME=FILE");
            }
        };
        servers.stream().map(Named::of).forEach(server -> add.accept(server.name, socket(server.value)));
        files.forEach(file -> add.accept(file.name, fix(file, namedHooks, users)));
        classes.stream()
                .map(Named::of)
                .forEach(type -> add.accept(type.name, users.instantiate(type.value, Platform.class)));
        routes.forEach(route -> route(route, live));
    }

    private static void requireUsed(List<Named> namedHooks, List<Named> files) {
        for (Named hook : namedHooks) {
            if (files.stream().noneMatch(file -> hook.name.isEmpty() || hook.name.equals(file.name))) {
                throw new BadInputException(
                        "--fix-hook " + hook.value + " is for no FIX platform of this run; give it with --fix"
                                + (hook.name.isEmpty() ? "" : " " + hook.name + "=FILE"));
            }
        }
    }

    private static Platform fix(Named file, List<Named> namedHooks, UserClasspath users) {
        final List<Named> own = namedHooks.stream()
                .filter(hook -> hook.name.isEmpty() || hook.name.equals(file.name))
                .toList();
        if (own.size() > 1) {
            throw new BadInputException("a FIX platform has one hook, and " + file.value + " is given " + own.size()
                    + "; leave out all but one --fix-hook");
        }
        final Path settings = Main.path(file.value);
        return own.isEmpty()
                ? FixPlatform.of(settings)
                : FixPlatform.of(settings, users.instantiate(own.get(0).value, FixHook.class));
    }

    private static Platform socket(String text) {
        final Matcher address = ADDRESS.matcher(text);
        if (!address.matches()) {
            throw noAddress();
        }
        return new SocketPlatform(
                address.group(address.group(1) == null ? 2 : 1), Integer.parseInt(address.group(3)), token());
    }

    private static void route(String text, Live live) {
        final Matcher route = ROUTE.matcher(text);
        if (!route.matches()) {
            throw new BadInputException(
                    "--route " + text + " is not a route; write SYMBOL=DATA,ORDERS with the names of two"
                            + " platforms, as in ES=feed,broker");
        }
        live.route(route.group(1), route.group(2), route.group(route.group(3) == null ? 2 : 3));
    }

    private static BadInputException noAddress() {
        return new BadInputException(
                "a live run needs its server's address; write --connect HOST:PORT, as in 127.0.0.1:7001, or --fix FILE");
    }
}
