package io.reprise.fix.internal;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.TextFiles;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import quickfix.Acceptor;
import quickfix.FileLogFactory;
import quickfix.FileStoreFactory;
import quickfix.Initiator;
import quickfix.ScreenLogFactory;
import quickfix.Session;
import quickfix.SessionFactory;
import quickfix.SessionSettings;
import quickfix.mina.NetworkingOptions;
import quickfix.mina.ssl.SSLSupport;

/**
 * Reads a QuickFIX settings file. QuickFIX/J's own reader gives no line numbers and ignores a key that is misspelt,
 * which for {@code SocketUseSSL} would send a password in the clear.
 */
public final class SettingsFile {
    private static final int MAX_BYTES = 1 << 20;
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{([^}]*)}");
    private static final Pattern COMMENT = Pattern.compile("\\s(#|;|//)");
    private static final Pattern QUOTED = Pattern.compile("[\"'\u201C\u2018].*[\"'\u201D\u2019]");
    private static final Pattern SECRET = Pattern.compile("(Password|ApiSecret)=.*|LogonTag\\d*=554=.*");
    private static final Set<String> REPRISE_KEYS = Set.of(
            "Username",
            "Password",
            "Account",
            "Symbols",
            "MarketData",
            "MarketDepth",
            "BarInterval",
            "OrderTypes",
            "OrderTag",
            "StrategyTagField",
            "Carries",
            "Dialect",
            "ApiSecret",
            "PrivateKeyFile",
            "MarkShortSales",
            "RequestPositions",
            "RequestOpenOrders",
            "RequestSecurityStatus",
            "RequestMarketData");
    private static final Set<String> QUICKFIX_KEYS = Stream.of(
                    Session.class,
                    SessionFactory.class,
                    SessionSettings.class,
                    Initiator.class,
                    Acceptor.class,
                    FileStoreFactory.class,
                    FileLogFactory.class,
                    ScreenLogFactory.class,
                    NetworkingOptions.class,
                    SSLSupport.class)
            .flatMap(type -> Stream.of(type.getFields()))
            .filter(field -> Modifier.isStatic(field.getModifiers()) && field.getType() == String.class)
            .map(SettingsFile::constant)
            .collect(Collectors.toUnmodifiableSet());

    private SettingsFile() {}

    /** Each session, with the defaults filled in. There is at least one. */
    public static List<SessionConfig> read(Path file) {
        final Map<String, SessionConfig.Value> defaults = new TreeMap<>();
        final Map<String, Map<String, SessionConfig.Value>> sessions = new LinkedHashMap<>();
        final List<String> secrets = new ArrayList<>();
        Map<String, SessionConfig.Value> section = null;
        int number = 0;
        for (String raw : TextFiles.read(file, MAX_BYTES).lines().toList()) {
            final String place = file + ":" + ++number;
            final String line = raw.strip();
            if (line.equalsIgnoreCase("[default]")) {
                section = defaults;
            } else if (line.equalsIgnoreCase("[session]")) {
                section = new TreeMap<>();
                sessions.put(place, section);
            } else if (!line.isEmpty() && !line.startsWith("#")) {
                if (section == null || line.indexOf('=') < 1) {
                    throw new BadInputException(place + ": expected [DEFAULT], [SESSION], or KEY=VALUE under one");
                }
                put(section, line, place, secrets);
            }
        }
        if (sessions.isEmpty()) {
            throw new BadInputException(file + " has no [SESSION]; add one");
        }
        final List<SessionConfig> configs = new ArrayList<>();
        sessions.forEach((place, values) -> {
            defaults.forEach(values::putIfAbsent);
            configs.add(new SessionConfig(place, values, new Secrets(secrets)));
        });
        return configs;
    }

    static boolean isRepriseKey(String key) {
        return REPRISE_KEYS.contains(baseKey(key));
    }

    private static void put(Map<String, SessionConfig.Value> section, String line, String place, List<String> secrets) {
        final String key = line.substring(0, line.indexOf('=')).strip();
        final String written = line.substring(line.indexOf('=') + 1).strip();
        if (!isRepriseKey(key) && !QUICKFIX_KEYS.contains(baseKey(key))) {
            throw new BadInputException(place + ": " + FixFields.printable(key)
                    + " is no setting of QuickFIX/J or Reprise; check its spelling and its capitals");
        }
        if (SECRET.matcher(key + "=" + written).matches()
                && !VARIABLE.matcher(written).find()) {
            throw new BadInputException(
                    place + ": keep the password in an environment variable, and write ${ITS_NAME} here");
        }
        if (COMMENT.matcher(written).find()) {
            throw new BadInputException(place + ": a comment would be part of " + key + "; give it a line of its own");
        }
        if (QUOTED.matcher(written).matches()) {
            throw new BadInputException(place + ": the quotes would be part of " + key + "; remove them");
        }
        final String value = VARIABLE.matcher(written).replaceAll(variable -> {
            final String found = System.getenv(variable.group(1));
            if (found == null || found.isEmpty()) {
                throw new BadInputException(place + ": set the environment variable " + variable.group(1));
            }
            if (key.endsWith("Password") || key.equals("ApiSecret") || key.startsWith("LogonTag")) {
                secrets.add(found);
            }
            return Matcher.quoteReplacement(found);
        });
        if (value.chars().anyMatch(Character::isISOControl)) {
            throw new BadInputException(place + ": the value of " + key + " holds a control character; remove it");
        }
        if (!key.matches(".*(Path|File|Store|StorePassword|Dictionary)|Symbols") && !FixFields.isLatin1(value)) {
            throw new BadInputException(place + ": the value of " + key + " must be in ISO 8859-1, as FIX is");
        }
        if (section.put(key, new SessionConfig.Value(value, place)) != null) {
            throw new BadInputException(place + ": " + key + " is set twice in this section; remove one");
        }
    }

    /** Keys that may repeat are numbered, as in {@code LogonTag1}. */
    private static String baseKey(String key) {
        return key.replaceFirst("^(OrderTag|LogonTag|SocketConnect(?:Host|Port|Protocol))\\d{1,3}$", "$1");
    }

    private static String constant(Field field) {
        try {
            return (String) field.get(null);
        } catch (IllegalAccessException e) {
            throw new LinkageError(field + " is not public", e);
        }
    }
}
