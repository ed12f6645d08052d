package io.reprise.live;

/** What SIGTERM and SIGINT do to a live run. */
public enum OnSignal {
    /** As {@link Live#stop}: the run ends for good. */
    STOP,

    /** As {@link Live#suspend}: the run goes on when it is started again, as a service manager's restart needs. */
    SUSPEND
}
