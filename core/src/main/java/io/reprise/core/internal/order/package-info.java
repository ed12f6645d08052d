/** The strategy's orders: how they are written, validated, checked against the risk limits and encoded. */
@org.jspecify.annotations.NullMarked
package io.reprise.core.internal.order;
