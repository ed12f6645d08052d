package io.reprise.data.internal.reader;

import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The user's options for reading a file. A null, an empty list or a zero mark leaves the matter to detection. */
public record Overrides(
        @Nullable ZoneId zone,
        @Nullable Boolean startStamps,
        @Nullable String dateFormat,
        List<String> columns,
        char decimalMark,
        boolean adjusted) {}
