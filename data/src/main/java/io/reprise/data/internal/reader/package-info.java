/** Detects a text file's layout from a sample, then parses and sorts its rows and turns them into records. */
@NullMarked
package io.reprise.data.internal.reader;

import org.jspecify.annotations.NullMarked;
