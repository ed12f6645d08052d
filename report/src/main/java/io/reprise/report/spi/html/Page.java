package io.reprise.report.spi.html;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The shell of a page: one file, with its styles and scripts inside, that the browser forbids to use the network. */
public final class Page {
    /** Every page has this near its top, which tells it from a file of the user's own. */
    private static final String MARK = "<meta name=\"generator\" content=\"Reprise\">";

    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";
    private static final Map<String, String> RESOURCES = new ConcurrentHashMap<>();

    private Page() {}

    /** A table of the class {@code sortable} sorts by a cell's {@code data-value} or text. */
    public static String withCharts(String title, Html body) {
        return withCharts(title, body, "", "");
    }

    /** With styles and a script of its own, which follow the shared ones. */
    public static String withCharts(String title, Html body, String styles, String script) {
        return render(
                title,
                body,
                resource(UPLOT + "dist/uPlot.min.css") + resource("page.css") + styles,
                String.join(
                        "\n",
                        "/* uPlot. " + resource(UPLOT + "LICENSE") + " */",
                        resource(UPLOT + "dist/uPlot.iife.min.js"),
                        resource("page.js"),
                        resource("charts.js"),
                        resource("equity.js"),
                        resource("plots.js"),
                        resource("candles.js"),
                        resource("trades.js"),
                        script));
    }

    /** Whether a file is a page that Reprise wrote. */
    public static boolean isOurs(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(256), UTF_8).contains(MARK);
        } catch (IOException e) {
            return false;
        }
    }

    private static String render(String title, Html body, String styles, String scripts) {
        return String.join(
                "\n",
                "<!doctype html>",
                "<html lang=\"en\">",
                "<meta charset=\"utf-8\">",
                MARK,
                "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">",
                "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:;"
                        + " style-src 'unsafe-inline'; script-src 'unsafe-inline'\">",
                "<link rel=\"icon\" href=\"data:,\">",
                new Html().element("title", title).toString(),
                "<style>" + styles + "</style>",
                "<main>" + body + "</main>",
                "<script>" + scripts + "</script>",
                "</html>\n");
    }

    public static String resource(Class<?> owner, String name) {
        try (InputStream in = requireNonNull(owner.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String resource(String name) {
        return RESOURCES.computeIfAbsent(name, key -> resource(Page.class, key));
    }
}
