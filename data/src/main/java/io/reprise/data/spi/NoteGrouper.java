package io.reprise.data.spi;

import io.reprise.data.internal.Symbols;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Gives one line to what many files have in common, so that the note that matters is not lost among hundreds. */
public final class NoteGrouper implements Consumer<String>, AutoCloseable {
    private static final int SINGLY = 3;

    /** A note on a whole file; one on a line has {@code FILE:LINE}. */
    private static final Pattern NOTE = Pattern.compile("([^:]+): (.+)");

    private final Map<String, List<String>> filesByText = new LinkedHashMap<>();
    private final Consumer<String> out;
    private boolean closed;

    public NoteGrouper(Consumer<String> out) {
        this.out = out;
    }

    @Override
    public synchronized void accept(String line) {
        final Matcher note = NOTE.matcher(line);
        if (!closed && note.matches()) {
            final List<String> files = filesByText.computeIfAbsent(note.group(2), text -> new ArrayList<>());
            files.add(note.group(1));
            if (files.size() > SINGLY) {
                return;
            }
        }
        out.accept(line);
    }

    /** Says what was held back. Later notes pass as they come. */
    @Override
    public synchronized void close() {
        closed = true;
        filesByText.forEach((text, files) -> {
            if (files.size() > SINGLY) {
                out.accept(Symbols.list(files.subList(SINGLY, files.size())) + ": " + text);
            }
        });
        filesByText.clear();
    }
}
