package io.reprise.data.internal;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Passes on what a reader assumed or skipped, each note once. Any thread may call it. */
public final class ReadNotes {
    private final String subject;
    private final Consumer<Note> out;
    private final Set<Note> seen = new HashSet<>();

    /**
     * @param file null if the text is a whole line already
     * @param line from 1; or 0 if the note is about the whole file
     */
    public record Note(@Nullable String file, long line, String text) {
        String format() {
            return file == null ? text : file + (line == 0 ? "" : ":" + line) + ": " + text;
        }
    }

    /** @param subject the file or folder that the user named */
    public ReadNotes(String subject, Consumer<Note> out) {
        this.subject = subject;
        this.out = out;
    }

    /** Adds a note about the whole subject, so that a folder of similar files gets one line and not one for each. */
    public void assume(String text) {
        add(subject, 0, text);
    }

    public synchronized void add(String file, long line, String text) {
        final Note note = new Note(file, line, text);
        if (seen.add(note)) {
            out.accept(note);
        }
    }
}
