/** What both sides of a FIX session need: settings, secrets, logs and fields. */
@NullMarked
package io.reprise.fix.internal;

import org.jspecify.annotations.NullMarked;
