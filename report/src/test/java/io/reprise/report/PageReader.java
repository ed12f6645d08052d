package io.reprise.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Reads back what a page holds. */
public final class PageReader {
    private PageReader() {}

    /** An array of numbers in the data of the element of that class. */
    public static double[] numbers(Path page, String element, String key) throws IOException {
        final String html = Files.readString(page);
        final int start =
                html.indexOf("\"" + key + "\":[", html.indexOf("<div class=\"" + element + "\">")) + key.length() + 4;
        return Arrays.stream(html.substring(start, html.indexOf(']', start)).split(","))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    /** What a reader sees before any script has run, with a space for each run of tags. */
    public static String text(Path page) throws IOException {
        final String html = Files.readString(page);
        return html.substring(html.indexOf("<main>"), html.indexOf("</main>"))
                .replaceAll("(?s)<script.*?</script>", "")
                .replaceAll("(<[^>]*>)+", " ");
    }
}
