package io.reprise.live.simulation;

/** A call in the product without which the simulation must fail. It returns nothing, or a boolean. */
enum Safeguard {
    REPEATED_FILLS("core.spi.ledger.ExecutionHistory", "add", "has", 0),
    FORCE_BEFORE_RENAME("core.spi.DurableFiles", "publish", "force", 0),
    FORCE_AFTER_RENAME("core.spi.DurableFiles", "publish", "force", 1),
    FORCE_BEFORE_REQUEST("live.internal.venue.RequestSender", "send", "force", 1),
    FORCE_OF_NEW_FOLDERS("live.internal.RunDirectory", "<init>", "forceNames", 0),
    FORCE_OF_REPORT_ROWS("report.internal.progress.StoredRows$Appender", "force", "force", 0),
    FORCE_OF_PREDECESSOR("journal.internal.JournalFiles", "forceAll", "force", 0),
    SNAPSHOT_HASH("journal.spi.JournalReader", "skipTo", "equals", 1, true),
    CANCELS_OF_A_SUSPENSION("live.internal.engine.Suspension", "isOver", "isOver", 0, true),
    BEHIND_THE_VENUE("live.internal.venue.OrderReports", "onEvent", "require", 0);

    final String type;
    final String method;
    final String call;

    /** Which of the method's calls of that name it is, from 0. */
    final int index;

    /** What takes the place of its result. */
    final boolean answer;

    Safeguard(String type, String method, String call, int index) {
        this(type, method, call, index, false);
    }

    Safeguard(String type, String method, String call, int index, boolean answer) {
        this.type = "io.reprise." + type;
        this.method = method;
        this.call = call;
        this.index = index;
        this.answer = answer;
    }
}
