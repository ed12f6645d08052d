package io.reprise.backtest.internal;

import io.reprise.codecs.CostModelsUsedEncoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import java.lang.reflect.Proxy;
import org.jspecify.annotations.Nullable;

/** What a report calls a backtest's own fee and slippage models. A name is empty if the configuration sets that cost. */
public record CostModelNames(String fees, String slippage) {
    public static final CostModelNames NONE = new CostModelNames("", "");

    public static CostModelNames of(@Nullable Object fees, @Nullable Object slippage) {
        return new CostModelNames(nameOf(fees), nameOf(slippage));
    }

    Event encode() {
        return EventWriter.encode(
                new CostModelsUsedEncoder(), out -> out.feeModel(fees).slippageModel(slippage), fees, slippage);
    }

    /** The JVM's own name for a lambda or a proxy differs from run to run, so it is not used. */
    private static String nameOf(@Nullable Object model) {
        if (model == null) {
            return "";
        }
        final Class<?> type = model.getClass();
        if (Proxy.isProxyClass(type)) {
            return "a proxy";
        }
        if (type.isSynthetic() || type.isAnonymousClass()) {
            // The outermost class's name, less what a lambda without a nest of its own adds to it.
            final String outer = type.getNestHost().getName().replaceFirst("\\$\\$.*", "");
            return (type.isSynthetic() ? "a lambda in " : "an anonymous class in ")
                    + outer.substring(outer.lastIndexOf('.') + 1);
        }
        return type.getSimpleName();
    }
}
