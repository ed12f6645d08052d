/** What both sides of a FIX session need: settings, secrets, logs and fields. */
@org.jspecify.annotations.NullMarked
package io.reprise.fix.internal;
