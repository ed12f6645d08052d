package io.reprise.replay.internal.inspect;

import io.reprise.api.Json;
import io.reprise.codecs.CancelOrderDecoder;
import io.reprise.codecs.ReplaceOrderDecoder;
import io.reprise.codecs.RequestDeniedDecoder;
import io.reprise.core.spi.engine.Processor;
import io.reprise.core.spi.event.Event;
import io.reprise.replay.internal.JsonBuilder;
import java.util.List;

/** The strategy's frames on this thread's stack, innermost first. There are none if the engine acts by itself. */
public record StrategyStack(List<StackTraceElement> frames) {
    private static final StackWalker WALKER = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

    /** Call this from a listener to a replay's outputs, as that runs inside the handler that makes them. */
    public static StrategyStack here() {
        return new StrategyStack(WALKER.walk(all -> all.takeWhile(frame -> frame.getDeclaringClass() != Processor.class)
                .filter(frame -> !EngineClasses.isJdk(frame.getDeclaringClass()))
                .filter(frame -> !EngineClasses.isEngine(frame.getDeclaringClass()))
                .map(StackWalker.StackFrame::toStackTraceElement)
                .toList()));
    }

    /** The {@code handler} that the engine called and the innermost {@code source} line, if there are any. */
    public Json toJson() {
        final JsonBuilder json = new JsonBuilder();
        if (!frames.isEmpty()) {
            json.put("handler", frames.get(frames.size() - 1).getMethodName()).put("source", lineOf(frames.get(0)));
        }
        return json.toJson();
    }

    /** As {@link #toJson}, or {@code byEngine} for a cancel or a replace that no handler asked for. */
    public Json authorOf(Event output) {
        final boolean request = output.type() == CancelOrderDecoder.TEMPLATE_ID
                || output.type() == ReplaceOrderDecoder.TEMPLATE_ID
                || output.type() == RequestDeniedDecoder.TEMPLATE_ID;
        return request && frames.isEmpty()
                ? new JsonBuilder().put("byEngine", true).toJson()
                : toJson();
    }

    List<String> stack() {
        return frames.stream()
                .map(frame -> frame.getClassName() + '.' + frame.getMethodName() + '(' + lineOf(frame) + ')')
                .toList();
    }

    private static String lineOf(StackTraceElement frame) {
        return frame.getFileName() == null || frame.getLineNumber() < 0
                ? frame.getClassName()
                : frame.getFileName() + ':' + frame.getLineNumber();
    }
}
