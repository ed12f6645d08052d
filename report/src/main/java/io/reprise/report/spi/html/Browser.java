package io.reprise.report.spi.html;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/** Shows a page in the user's browser. */
public final class Browser {
    private static final long WAIT_SECONDS = 2;

    private Browser() {}

    /** Uses the program that {@code BROWSER} names, or else the desktop's own way. False if that failed. */
    public static boolean open(Path page) {
        return open(page, Objects.requireNonNullElse(System.getenv("BROWSER"), ""));
    }

    static boolean open(Path page, String browser) {
        final List<String> command = new ArrayList<>(browser.isBlank() ? opener() : List.of(browser));
        // No shell reads this, and as a URI it cannot pass for an option.
        command.add(page.toAbsolutePath().normalize().toUri().toString());
        try {
            final Process process = new ProcessBuilder(command)
                    .redirectErrorStream(true)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .start();
            process.getOutputStream().close();
            // An opener returns at once; a process that stays is the browser itself.
            return !process.waitFor(WAIT_SECONDS, TimeUnit.SECONDS) || process.exitValue() == 0;
        } catch (IOException e) {
            return false;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    private static List<String> opener() {
        final String system = System.getProperty("os.name", "");
        if (system.startsWith("Windows")) {
            return List.of("rundll32", "url.dll,FileProtocolHandler");
        }
        return List.of(system.startsWith("Mac") ? "open" : "xdg-open");
    }
}
