/** The client's sessions, on QuickFIX/J. */
@org.jspecify.annotations.NullMarked
package io.reprise.fix.internal.client;
