/** Market data for a run: vendors' files, tables, a synthetic market, and records made in code. */
@org.jspecify.annotations.NullMarked
package io.reprise.data;
