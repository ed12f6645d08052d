/** Market data as encoded records, for the modules that play it. */
@org.jspecify.annotations.NullMarked
package io.reprise.data.spi;
