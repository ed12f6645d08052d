package io.reprise.fix.internal;

import io.reprise.core.BadInputException;
import io.reprise.core.RepriseException;
import io.reprise.core.spi.FullDisk;
import io.reprise.core.spi.TextFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import quickfix.SessionID;
import quickfix.SessionSettings;

/** One {@code [SESSION]} of a settings file. It is not a record, whose {@code toString} would print passwords. */
public final class SessionConfig {
    private final String place;
    private final Map<String, Value> values;
    private final Secrets secrets;

    record Value(String text, String place) {}

    SessionConfig(String place, Map<String, Value> values, Secrets secrets) {
        this.place = place;
        this.values = values;
        this.secrets = secrets;
    }

    public Secrets secrets() {
        return secrets;
    }

    public boolean has(String key) {
        return !get(key, "").isEmpty();
    }

    public String get(String key, String otherwise) {
        final Value value = values.get(key);
        return value == null ? otherwise : value.text();
    }

    public String require(String key) {
        if (!has(key)) {
            throw invalid(key, "is missing from this session; set it");
        }
        return get(key, "");
    }

    /** Refuses any value but this one, which is also the default. */
    public void expect(String key, String only) {
        if (!get(key, only).equals(only)) {
            throw invalid(key, "must be " + only);
        }
    }

    public boolean flag(String key) {
        if (!get(key, "N").matches("[YN]")) {
            throw invalid(key, "must be Y or N");
        }
        return get(key, "N").equals("Y");
    }

    public int number(String key, int otherwise) {
        if (!get(key, "0").matches("\\d{1,9}")) {
            throw invalid(key, "must be a whole number");
        }
        return has(key) ? Integer.parseInt(get(key, "")) : otherwise;
    }

    /** @param least 0 if any free port will do */
    public int port(String key, int least) {
        require(key);
        final int port = number(key, 0);
        if (port < least || port > 65_535) {
            throw invalid(key, "must be from " + least + " to 65535");
        }
        return port;
    }

    /** The items of a value that is separated by commas. */
    public List<String> list(String key, String otherwise) {
        return Arrays.stream(get(key, otherwise).split(",", -1))
                .map(String::strip)
                .filter(item -> !item.isEmpty())
                .toList();
    }

    public List<String> keysStartingWith(String prefix) {
        return values.keySet().stream().filter(key -> key.startsWith(prefix)).toList();
    }

    public BadInputException invalid(String key, String problem) {
        final Value value = values.get(key);
        return new BadInputException((value == null ? place : value.place()) + ": " + key + " " + problem);
    }

    /** The folder of its sequence numbers. */
    public Path store() {
        return Path.of(require("FileStorePath"));
    }

    public RepriseException cannotWriteStore(IOException problem) {
        return FullDisk.isCauseOf(problem, store())
                ? FullDisk.error(store(), FullDisk.GO_ON, problem)
                : invalid("FileStorePath", "cannot be written: " + TextFiles.describe(problem));
    }

    /** Wraps an error that QuickFIX/J raised while starting the session. */
    public BadInputException cannotStart(Exception problem) {
        return new BadInputException(
                place + ": this session cannot start: " + secrets.redact(FixFields.rootCause(problem)));
    }

    public SessionID id() {
        final String version = get("BeginString", "FIX.4.4");
        if (!List.of("FIX.4.2", "FIX.4.4", "FIXT.1.1").contains(version)) {
            throw invalid("BeginString", "must be FIX.4.2, FIX.4.4 or FIXT.1.1");
        }
        return new SessionID(
                version,
                require("SenderCompID"),
                get("SenderSubID", ""),
                get("SenderLocationID", ""),
                require("TargetCompID"),
                get("TargetSubID", ""),
                get("TargetLocationID", ""),
                get("SessionQualifier", ""));
    }

    /** The settings for QuickFIX/J. The file's values override {@code defaults}, and {@code fixed} overrides both. */
    public SessionSettings toQuickFix(Map<String, String> defaults, Map<String, String> fixed) {
        final Map<String, String> all = new TreeMap<>(defaults);
        if (!has("StartTime") && !has("EndTime")) {
            all.put("NonStopSession", "Y");
        }
        values.forEach((key, value) -> all.put(key, value.text()));
        all.putAll(fixed);
        all.keySet().removeIf(SettingsFile::isRepriseKey);
        final SessionSettings settings = new SessionSettings(new Properties());
        final SessionID id = id();
        all.forEach((key, value) -> {
            // Some keys, such as those of the socket, are read from the defaults alone.
            settings.setString(key, value);
            settings.setString(id, key, value);
        });
        return settings;
    }
}
