package io.reprise.fix.internal.client;

import io.reprise.fix.internal.message.Fields;
import io.reprise.fix.internal.message.Tag;
import io.reprise.fix.internal.settings.Dialect;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Decides, each time that a session's connection ends, whether to try again and how soon. Until the first logon any failure may
 * be a wrong password, and more tries could lock the account. After it the credentials are known to have been right, and only a
 * plain refusal of them counts.
 */
final class LogonAttempts {
    static final int MAX_REFUSALS = 3;

    private static final int TRIES_BEFORE_DOUBLING = 3;
    private static final int MAX_WAIT_SECONDS = 60;

    /** A session that has lasted this long ends the back-off. */
    private static final int STEADY_SECONDS = 10;

    /** Of {@code SessionStatus}: a wrong user name or password, a locked account, and an expired password. */
    private static final Set<String> REFUSING_STATUSES = Set.of("5", "6", "8");

    /** Binance's codes for a request that is not authorised, a bad signature, and a malformed or rejected key. */
    private static final Set<String> REFUSING_ERRORS = Set.of("-1002", "-1022", "-2014", "-2015");

    private static final String SIGNATURE_PROBLEM = "8";
    private static final Pattern CREDENTIAL = Pattern.compile(
            "(?i)pass(word|phrase)|credential|user ?name|api.?key|signature|authenticat|account (is |has been )?locked");
    private static final Pattern REFUSED = Pattern.compile(
            "(?i)invalid|wrong|incorrect|bad|unknown|expired|revoked|locked|fail|denied|rejected|mismatch|not (valid|match)");
    private static final Pattern PASSING =
            Pattern.compile("(?i)maintenance|later|unavailable|temporar|time.?out|timed out");

    private final int interval;
    private boolean everLoggedOn;
    private boolean loggedOn;
    private boolean credentialsRefused;
    private int refusals;
    private int failures;
    private int secondsLoggedOn;

    /** @param interval the seconds between attempts before any back-off */
    LogonAttempts(int interval) {
        this.interval = interval;
    }

    synchronized boolean isLoggedOn() {
        return loggedOn;
    }

    synchronized boolean hasEverLoggedOn() {
        return everLoggedOn;
    }

    synchronized void onLogon() {
        everLoggedOn = true;
        loggedOn = true;
        refusals = 0;
        secondsLoggedOn = 0;
    }

    synchronized void onSecond() {
        if (loggedOn && ++secondsLoggedOn >= STEADY_SECONDS) {
            failures = 0;
        }
    }

    /** Takes a Logout or a Reject with which the venue answered a logon. */
    synchronized void onRefusal(Fields answer) {
        final String text = answer.text(Tag.TEXT);
        credentialsRefused |= REFUSING_STATUSES.contains(answer.text(Tag.SESSION_STATUS))
                || REFUSING_ERRORS.contains(answer.text(Dialect.BINANCE_ERROR_CODE))
                || answer.text(Tag.SESSION_REJECT_REASON).equals(SIGNATURE_PROBLEM)
                || (CREDENTIAL.matcher(text).find()
                        && REFUSED.matcher(text).find()
                        && !PASSING.matcher(text).find());
    }

    /** Returns whether to try again. */
    synchronized boolean onDisconnect() {
        if (!everLoggedOn || credentialsRefused) {
            refusals++;
        }
        loggedOn = false;
        credentialsRefused = false;
        failures++;
        return refusals < MAX_REFUSALS;
    }

    /** How long to wait before the next attempt, or 0 if the usual interval will do. */
    synchronized int backOffSeconds() {
        final int doublings = Math.min((failures - 1) / TRIES_BEFORE_DOUBLING, Integer.SIZE);
        return doublings == 0 ? 0 : (int) Math.min((long) Math.max(interval, 1) << doublings, MAX_WAIT_SECONDS);
    }
}
