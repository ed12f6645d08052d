package io.reprise.live.internal.follower;

import io.reprise.api.Strategy;
import io.reprise.core.spi.JvmFlags;
import java.io.File;
import java.lang.management.ManagementFactory;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Builds the command of a second JVM that has this one's classes, and gives way to it for the processor. */
final class FollowerCommand {
    private static final Path NICE = Path.of("/usr/bin/nice");

    /** The options that may bear on what a strategy does. Agents and ports must not be inherited. */
    private static final Pattern INHERITED = Pattern.compile(
            "--add-|--enable-|--sun-misc|-Xss|-Xmx|-[ed]a\\b|-D(user|file)\\.|-Djava\\.(io|library)\\.");

    private FollowerCommand() {}

    /**
     * @param engineSpins if so, the run has asked for the least latency, and the follower takes only what no one else
     *     wants. Otherwise it keeps a share of a busy machine, so that snapshots go on
     */
    static ProcessBuilder of(List<String> mainAndArguments, boolean engineSpins) {
        final List<String> command = new ArrayList<>();
        if (Files.isExecutable(NICE)) {
            command.addAll(List.of(NICE.toString(), "-n", engineSpins ? "19" : "5"));
        }
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of("-Xlog:disable", "-XX:+IgnoreUnrecognizedVMOptions", "-XX:+UseSerialGC", "-Xms32m"));
        command.addAll(JvmFlags.options());
        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(option -> INHERITED.matcher(option).lookingAt())
                .forEach(command::add);
        command.addAll(mainAndArguments);
        final ProcessBuilder builder = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD);
        builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
        builder.environment().put("CLASSPATH", String.join(File.pathSeparator, classPath()));
        return builder;
    }

    /** A build tool or a container may have loaded Reprise by a loader of its own. */
    private static Set<String> classPath() {
        final Set<String> entries = new LinkedHashSet<>();
        if (Strategy.class.getClassLoader() instanceof URLClassLoader loader) {
            for (URL url : loader.getURLs()) {
                try {
                    entries.add(new File(url.toURI()).toString());
                } catch (URISyntaxException | IllegalArgumentException notAFile) {
                    // If the follower needs it, it fails and says so.
                }
            }
        }
        entries.add(System.getProperty("java.class.path", ""));
        return entries;
    }
}
