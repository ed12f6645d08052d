/** Reading and writing a run's journal, and claiming its folder. */
@org.jspecify.annotations.NullMarked
package io.reprise.journal.spi;
