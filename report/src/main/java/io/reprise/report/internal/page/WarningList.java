package io.reprise.report.internal.page;

import io.reprise.report.RunWarning;
import io.reprise.report.spi.html.Figures;
import io.reprise.report.spi.html.Html;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The summary's warnings, near the top of a page. Of many, the first few and the first of each kind show, and the rest fold away. */
final class WarningList {
    private static final int ALWAYS_SHOWN = 4;

    private final Set<String> kinds = new HashSet<>();
    private final List<String> shown = new ArrayList<>();
    private final List<String> folded = new ArrayList<>();

    /** @param prefix goes before each text, to name its run among several */
    WarningList add(String prefix, List<RunWarning> warnings) {
        for (RunWarning warning : warnings) {
            (kinds.add(warning.kind()) || shown.size() < ALWAYS_SHOWN ? shown : folded).add(prefix + warning.text());
        }
        return this;
    }

    /** Draws nothing for a clean run. */
    void draw(Html html) {
        if (shown.isEmpty()) {
            return;
        }
        html.open("div.alert", "id", "warnings").element("h2", Figures.count(shown.size() + folded.size(), "warning"));
        list(html, shown);
        if (!folded.isEmpty()) {
            html.open("details").element("summary", Figures.fixed(folded.size(), 0) + " more");
            list(html, folded);
            html.close();
        }
        html.close();
    }

    private static void list(Html html, List<String> texts) {
        html.open("ul");
        texts.forEach(text -> html.element("li", text));
        html.close();
    }
}
