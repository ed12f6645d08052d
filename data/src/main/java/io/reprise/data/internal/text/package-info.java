/** Reads text: finds files, decodes their bytes, splits lines into cells, and parses numbers and times. */
@org.jspecify.annotations.NullMarked
package io.reprise.data.internal.text;
