package io.reprise.cli;

import io.reprise.core.BadInputException;
import io.reprise.data.ReadOptions;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that override what is detected in a file of market data. */
final class ReadOptionsMixin {
    @Option(
            names = "--zone",
            paramLabel = "ZONE",
            description = "The zone of the data's times and dates, such as America/New_York or -05:00.")
    private @Nullable String zone;

    @Option(names = "--stamp", paramLabel = "start|end", description = "Which end of a bar its time stands for.")
    private ReadOptions.@Nullable Stamp stamp;

    @Option(
            names = "--date-format",
            paramLabel = "FORMAT",
            description = "A pattern such as dd/MM/yyyy; or dmy, mdy, ymd, s, ms, us, ns or excel.")
    private @Nullable String dateFormat;

    @Option(
            names = "--columns",
            paramLabel = "NAMES",
            description = "Each column's name in order, with - to skip one; or pairs such as close=Settle.")
    private @Nullable String columns;

    @Option(names = "--decimal", paramLabel = "point|comma", description = "The mark before a number's decimals.")
    private @Nullable Mark decimal;

    @Option(names = "--adjusted", description = "Scales each bar's prices by its Adj Close.")
    private boolean adjusted;

    enum Mark {
        POINT,
        COMMA
    }

    ReadOptions options() {
        ReadOptions options = ReadOptions.defaults().withAdjusted(adjusted);
        options = zone == null ? options : options.withZone(zoneOf(zone));
        options = stamp == null ? options : options.withStamp(stamp);
        options = dateFormat == null ? options : options.withDateFormat(dateFormat);
        options = columns == null ? options : options.withColumns(List.of(columns.split(",", -1)));
        return decimal == null ? options : options.withDecimalMark(decimal == Mark.POINT ? '.' : ',');
    }

    private static ZoneId zoneOf(String text) {
        try {
            return ZoneId.of(text);
        } catch (DateTimeException e) {
            final String advice = "give a name such as America/New_York, or an offset such as -05:00";
            throw new BadInputException("--zone " + text + " is not a time zone; " + advice, e);
        }
    }
}
