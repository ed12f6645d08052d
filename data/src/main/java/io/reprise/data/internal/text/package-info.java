/** Reads text: finds files, decodes their bytes, splits lines into cells, and parses numbers and times. */
@NullMarked
package io.reprise.data.internal.text;

import org.jspecify.annotations.NullMarked;
