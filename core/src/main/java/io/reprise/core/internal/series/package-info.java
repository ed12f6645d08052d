/** The series graph: declared once, then evaluated from flat arrays as records arrive. */
@org.jspecify.annotations.NullMarked
package io.reprise.core.internal.series;
