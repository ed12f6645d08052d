/** Market data as encoded records, for the modules that play it. */
@NullMarked
package io.reprise.data.spi;

import org.jspecify.annotations.NullMarked;
