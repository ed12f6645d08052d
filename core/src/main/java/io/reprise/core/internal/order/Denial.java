package io.reprise.core.internal.order;

import io.reprise.api.RejectReason;

/** Why a request failed the engine's checks. */
record Denial(RejectReason reason, String text) {}
