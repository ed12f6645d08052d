package io.reprise.data.internal.reader;

import io.reprise.core.BadInputException;
import io.reprise.data.internal.ReadNotes;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Counts what was skipped or corrected in one reading of a series' files, with the first place of each. */
final class RowIssues {
    private final List<InputFile> inputs;
    private final Map<Issue, Count> counts = new EnumMap<>(Issue.class);

    private static final class Count {
        long times;
        long firstPlace;
    }

    enum Issue {
        EMPTY("skipped %s with no values", "row"),
        TEXT("skipped %s of text: a comment, a footer or the header again", "line"),
        DISORDER("put %s in order of time", "row"),
        REPEAT("skipped %s", "exact repeat"),
        SAME_TIME("kept %s with the time of the row before", "row"),
        WIDENED("widened the range of %s to take in the open and the close", "bar"),
        ZEROS(
                "kept %s with an open, high and low of 0, which orders can fill at; remove any that mean no trading",
                "bar"),
        NO_VOLUME("read %s with no volume", "bar"),
        ONE_SIDED("read %s with an empty side", "quote"),
        BAD_LEVEL("left out %s below the top of the book, for a price or size that is not a number", "level"),
        SPLIT(
                "found %s like an unadjusted split; prices are used as written, so give --adjusted if the file has an"
                        + " Adj Close, or name the splits in the configuration",
                "jump");

        private final String sentence;
        private final String noun;

        Issue(String sentence, String noun) {
            this.sentence = sentence;
            this.noun = noun;
        }
    }

    RowIssues(List<InputFile> inputs) {
        this.inputs = inputs;
    }

    void add(Issue issue, long place) {
        final Count count = counts.computeIfAbsent(issue, first -> new Count());
        if (count.times++ == 0) {
            count.firstPlace = place;
        }
    }

    boolean isEmpty() {
        return counts.isEmpty();
    }

    String where(long place) {
        return inputs.get(ParsedRow.pieceOf(place)).where() + ":" + ParsedRow.lineOf(place);
    }

    BadInputException refuse(long place, String problem) {
        return new BadInputException(where(place) + ": " + problem);
    }

    void report(ReadNotes notes) {
        counts.forEach((issue, count) -> {
            final String text =
                    issue.sentence.replace("%s", count.times + " " + issue.noun + (count.times == 1 ? "" : "s"))
                            + (count.times == 1 ? "" : " (the first is here)");
            notes.add(
                    inputs.get(ParsedRow.pieceOf(count.firstPlace)).where(), ParsedRow.lineOf(count.firstPlace), text);
        });
    }
}
