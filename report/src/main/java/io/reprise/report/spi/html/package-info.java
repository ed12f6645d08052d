/** What every page shares: the shell, the escaping of text, the digits of figures, and opening a browser. */
@org.jspecify.annotations.NullMarked
package io.reprise.report.spi.html;
