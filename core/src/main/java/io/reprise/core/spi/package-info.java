/** Small things that every module needs. */
@org.jspecify.annotations.NullMarked
package io.reprise.core.spi;
