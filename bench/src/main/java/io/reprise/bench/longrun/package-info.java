/** What a long live run takes: to recover, to report, and of disk and memory. */
@org.jspecify.annotations.NullMarked
package io.reprise.bench.longrun;
