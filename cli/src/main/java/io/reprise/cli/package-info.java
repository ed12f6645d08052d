/** The command line. It only reads options and prints: all that it does can be called from Java. */
@org.jspecify.annotations.NullMarked
package io.reprise.cli;
