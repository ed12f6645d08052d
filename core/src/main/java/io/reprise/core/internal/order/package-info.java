/** The strategy's orders: how they are written, validated, checked against the risk limits and encoded. */
@NullMarked
package io.reprise.core.internal.order;

import org.jspecify.annotations.NullMarked;
