package io.reprise.live;

import io.reprise.api.Fill;
import io.reprise.api.Json;
import io.reprise.api.RejectReason;
import io.reprise.api.Strategy;
import java.time.Duration;
import java.time.Instant;

/** Logs what it hears, and does what its commands and arguments say. */
public final class ProbeStrategy extends Strategy {
    private boolean buysEachBar;
    private boolean retries;

    @Override
    protected void onStart() {
        buysEachBar = arg("buysEachBar", false);
        retries = arg("retries", false);
        if (argExists("connect")) {
            log("connected " + connectInstrument(arg("connect", "")).symbol());
        }
    }

    @Override
    protected void onNext() {
        log("bar " + Instant.ofEpochSecond(0, timestamp()) + (isLive() ? " live" : " history"));
        if (buysEachBar) {
            instrument(0).buy(1);
        }
    }

    @Override
    protected void onLive() {
        log("onLive " + isLive() + " " + isPlatformDriven() + " "
                + instrument(0).position());
    }

    @Override
    protected void validateCommand(Json command) {
        command.get("do").asText();
    }

    @Override
    protected void onCommand(Json command) {
        log("command " + command);
        switch (command.get("do").asText()) {
            case "buy" -> instrument(0).buy(1);
            case "rest" -> instrument(0).toBuy(1).limit(1).send();
            case "tick" -> every("tick", Duration.ofMillis(command.get("millis").asLong()));
            case "exit" -> exit();
            case "throw" -> throw new IllegalStateException("as asked");
            default -> {}
        }
    }

    @Override
    protected void onTimer(String name) {
        log("timer");
    }

    @Override
    protected void onMessage(Json message) {
        log("message " + message);
    }

    @Override
    protected void onSignal(String signal) {
        log("signal " + signal);
    }

    @Override
    protected void onError(Json error) {
        log("error " + error.get("error").asText());
    }

    @Override
    protected void onTransaction(Fill fill) {
        log("filled " + fill.orderId());
    }

    @Override
    protected void onOrderRejected(long orderId, RejectReason reason, String text) {
        log("rejected " + orderId + " " + reason + ": " + text);
        if (retries) {
            retries = false;
            instrument(0).buy(1);
        }
    }

    @Override
    protected void onEnd() {
        log("end " + endType());
    }
}
