package io.reprise.data.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Prints one line for a note that many files share, so that the note that matters is not lost among hundreds. */
public final class NoteGrouper implements Consumer<ReadNotes.Note>, AutoCloseable {
    private static final int MAX_UNGROUPED = 3;

    private final Map<String, List<String>> filesByText = new LinkedHashMap<>();
    private final Consumer<String> out;
    private boolean closed;

    public NoteGrouper(Consumer<String> out) {
        this.out = out;
    }

    /** A note about one line is never grouped. */
    @Override
    public synchronized void accept(ReadNotes.Note note) {
        final String file = note.file();
        if (!closed && file != null && note.line() == 0) {
            final List<String> files = filesByText.computeIfAbsent(note.text(), text -> new ArrayList<>());
            files.add(file);
            if (files.size() > MAX_UNGROUPED) {
                return;
            }
        }
        out.accept(note.format());
    }

    /** Prints what was held back. Later notes are printed as they come. */
    @Override
    public synchronized void close() {
        closed = true;
        filesByText.forEach((text, files) -> {
            if (files.size() > MAX_UNGROUPED) {
                out.accept(SymbolNames.list(files.subList(MAX_UNGROUPED, files.size())) + ": " + text);
            }
        });
        filesByText.clear();
    }
}
