/** What every page shares: the shell, the escaping of text, the digits of figures, and opening a browser. */
@NullMarked
package io.reprise.report.spi.html;

import org.jspecify.annotations.NullMarked;
