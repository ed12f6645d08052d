/** Reading and writing a run's journal, and claiming its folder. */
@NullMarked
package io.reprise.journal.spi;

import org.jspecify.annotations.NullMarked;
