/** Gathers what the report's pages show, in bounded memory, and draws them. */
@org.jspecify.annotations.NullMarked
package io.reprise.report.internal.page;
