package io.reprise.backtest;

import io.reprise.core.BadInputException;
import io.reprise.core.JournalException;
import io.reprise.core.spi.FullDisk;
import io.reprise.core.spi.JvmFlags;
import io.reprise.core.spi.Shell;
import io.reprise.core.spi.event.JournalCursor;
import io.reprise.journal.spi.JournalReader;
import io.reprise.journal.spi.KnownInputs;
import io.reprise.journal.spi.RunFolder;
import io.reprise.report.Metrics;
import io.reprise.report.Summary;
import io.reprise.report.spi.CombinedReport;
import io.reprise.report.spi.RunReport;
import io.reprise.report.spi.html.Browser;
import io.reprise.report.spi.html.Page;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Makes a run's files again from its journal, whether it has finished, is still going or crashed. No strategy runs.
 * Each method that writes throws {@link BadInputException} if a folder is wrong or cannot be written, and {@link
 * JournalException} if a journal is damaged or the disk is full; earlier files then stay as they were.
 */
public final class Reports {
    private static final String PAGE = "report.html";

    private Reports() {}

    /** Writes the pages, the summary and the CSV files into the run's own folder. */
    public static Summary write(Path run) {
        return write(run, run);
    }

    /** Writes them into another folder, where they may replace an earlier report but nothing else. */
    public static Summary write(Path run, Path folder) {
        return write(run, folder, true);
    }

    /** @param pages false for only the summary, the fills and the orders */
    public static Summary write(Path run, Path folder, boolean pages) {
        JvmFlags.require();
        requireJournal(run);
        if (!isSame(run, folder)) {
            requireFree(folder);
        }
        try {
            return RunReport.write(() -> records(run), run, folder, pages);
        } catch (BadInputException e) {
            throw FullDisk.explain(e, folder, "write the report with `" + Shell.command("report", run) + "`");
        }
    }

    /** Writes one report of these runs as one account, which starts with the sum of their equity. */
    public static Metrics combine(List<Path> runs, Path folder) {
        JvmFlags.require();
        runs.forEach(Reports::requireJournal);
        requireFree(folder);
        try {
            return CombinedReport.write(List.copyOf(runs), Reports::records, folder);
        } catch (BadInputException e) {
            throw FullDisk.explain(e, folder, "try again");
        }
    }

    /**
     * Shows a folder's report in the program that the {@code BROWSER} variable names, or else the desktop's browser.
     *
     * @return false if there is no report, or no browser would start
     */
    public static boolean open(Path folder) {
        return Files.isRegularFile(folder.resolve(PAGE)) && Browser.open(folder.resolve(PAGE));
    }

    /** For a run that this process has just made, whose journal needs no check. */
    static Summary writeOwn(Path run, boolean pages) {
        return RunReport.write(() -> records(run), run, run, pages);
    }

    private static JournalCursor records(Path run) {
        return KnownInputs.only(JournalReader.open(run));
    }

    private static void requireJournal(Path run) {
        try (JournalReader journal = JournalReader.open(run)) {
            journal.first();
        }
    }

    private static boolean isSame(Path run, Path folder) {
        try {
            return Files.isSameFile(run, folder);
        } catch (IOException missing) {
            return false;
        }
    }

    private static void requireFree(Path folder) {
        if (JournalReader.isRun(folder)) {
            throw new BadInputException(
                    folder + " is a run's folder, whose own report would be lost; name a new folder");
        }
        if (!Page.isOurs(folder.resolve(PAGE))) {
            for (String name : RunFolder.REPORT_FILES) {
                if (Files.exists(folder.resolve(name))) {
                    throw new BadInputException(folder.resolve(name)
                            + " is in the way, and is not part of an earlier report; name a new folder");
                }
            }
        }
    }
}
