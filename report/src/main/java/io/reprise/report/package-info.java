/** What a run came to: its summary and its metrics. */
@org.jspecify.annotations.NullMarked
package io.reprise.report;
