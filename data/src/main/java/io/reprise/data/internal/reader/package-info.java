/** Reads text files: splits their lines, detects their layout, and parses and sorts their rows into records. */
@org.jspecify.annotations.NullMarked
package io.reprise.data.internal.reader;
