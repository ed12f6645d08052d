/** What a client's settings say, and how the venues' dialects differ. */
@org.jspecify.annotations.NullMarked
package io.reprise.fix.internal.settings;
