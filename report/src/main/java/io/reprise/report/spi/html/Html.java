package io.reprise.report.spi.html;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.List;

/** Builds markup in which text can only ever be text: every string is escaped, but for the names of tags. */
public final class Html {
    private final StringBuilder out = new StringBuilder();
    private final Deque<String> open = new ArrayDeque<>();

    /**
     * Opens an element.
     *
     * @param tag its name and any classes, as in {@code td.number.gain}
     * @param attributes names and values in turn
     */
    public Html open(String tag, String... attributes) {
        final int dot = tag.indexOf('.');
        final String name = dot < 0 ? tag : tag.substring(0, dot);
        out.append('<').append(name);
        if (dot >= 0) {
            attribute("class", tag.substring(dot + 1).replace('.', ' ').strip());
        }
        for (int i = 0; i < attributes.length; i += 2) {
            attribute(attributes[i], attributes[i + 1]);
        }
        out.append('>');
        open.push(name);
        return this;
    }

    /** Closes the element that was opened last. */
    public Html close() {
        out.append("</").append(open.pop()).append('>');
        return this;
    }

    /** An element that holds only text. */
    public Html element(String tag, String text, String... attributes) {
        return open(tag, attributes).text(text).close();
    }

    public Html text(String text) {
        for (int i = 0; i < text.length(); i++) {
            final char c = text.charAt(i);
            switch (c) {
                case '&' -> out.append("&amp;");
                case '<' -> out.append("&lt;");
                case '>' -> out.append("&gt;");
                case '"' -> out.append("&quot;");
                case '\t', '\n', '\r' -> out.append(c);
                default -> out.append(Character.isISOControl(c) ? '\uFFFD' : c);
            }
        }
        return this;
    }

    /** JSON for a script to read. With no angle bracket in it, nothing in it can end its element. */
    public Html data(PageData json) {
        open("script", "type", "application/json");
        out.append(json.toString().replace("<", "\\u003c"));
        return close();
    }

    public Html header(String kind, String title) {
        return open("header").element("p.eyebrow", "Reprise · " + kind).element("h1", title);
    }

    /** Opens a section with a heading, which links can reach by its id. */
    public Html section(String id, String heading) {
        return open("section", "id", id).element("h2", heading);
    }

    /** Opens a scrolling table, writes its headings, and leaves three elements open for its rows. */
    public Html table(String tag, List<String> textHeadings, Collection<String> numberHeadings) {
        open("div.scroll").open(tag).open("thead").open("tr");
        textHeadings.forEach(heading -> element("th.text", heading));
        numberHeadings.forEach(heading -> element("th", heading));
        return close().close().open("tbody");
    }

    /** One figure of a page's headline, with a class from {@link Figures#tone} and a note below it. */
    public Html figure(String label, String tone, String value, String note) {
        return open("div")
                .element("dt", label)
                .element("dd.figure." + tone, value)
                .element("dd", note)
                .close();
    }

    @Override
    public String toString() {
        return out.toString();
    }

    private void attribute(String name, String value) {
        out.append(' ').append(name).append("=\"");
        text(value);
        out.append('"');
    }
}
