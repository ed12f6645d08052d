/** The built-in strategies, each written against the public API alone. */
@org.jspecify.annotations.NullMarked
package io.reprise.examples;
