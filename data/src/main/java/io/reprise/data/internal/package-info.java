/** Sources of records and the ways to combine them. Not part of the public API. */
@org.jspecify.annotations.NullMarked
package io.reprise.data.internal;
