/** Detects a text file's layout from a sample, then parses and sorts its rows and turns them into records. */
@org.jspecify.annotations.NullMarked
package io.reprise.data.internal.reader;
