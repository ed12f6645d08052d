package io.reprise.data.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class NoteGrouperTest {
    @Test
    void shouldGroupNotesAboutPathsWithAColon() {
        final List<String> lines = new ArrayList<>();
        try (NoteGrouper grouper = new NoteGrouper(lines::add)) {
            for (int i = 1; i <= 5; i++) {
                grouper.accept(new ReadNotes.Note("X:" + i, 0, "assumed"));
            }
        }

        assertThat(lines).containsExactly("X:1: assumed", "X:2: assumed", "X:3: assumed", "X:4, X:5: assumed");
    }
}
