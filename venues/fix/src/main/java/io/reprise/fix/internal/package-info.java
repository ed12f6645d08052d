/** What both sides of a FIX session need: settings, secrets, TLS, logs and fields. */
@NullMarked
package io.reprise.fix.internal;

import org.jspecify.annotations.NullMarked;
