/** The table store: SBE records in checksummed blocks, and a small head that says how many of them count. */
@org.jspecify.annotations.NullMarked
package io.reprise.data.internal.table;
