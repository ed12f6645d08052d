/** The socket protocol, and its client. A frame is one record of the schema, whose header gives its length. */
@org.jspecify.annotations.NullMarked
package io.reprise.live.internal.wire;
