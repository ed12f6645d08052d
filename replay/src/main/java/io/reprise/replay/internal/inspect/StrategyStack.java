package io.reprise.replay.internal.inspect;

import io.reprise.api.Json;
import io.reprise.core.spi.engine.Processor;
import io.reprise.replay.internal.JsonBuilder;
import java.util.List;
import java.util.regex.Pattern;

/** The strategy's frames on this thread's stack, innermost first. There are none if the engine acts by itself. */
public record StrategyStack(List<StackTraceElement> frames) {
    private static final Pattern ENGINE =
            Pattern.compile("java\\.|jdk\\.|io\\.reprise\\.(api\\.|core\\.|replay\\.(internal\\.|Debugger$))");

    /** For a listener to a replay's outputs, which is called from within the handler that makes them. */
    public static StrategyStack here() {
        final List<StackTraceElement> stack = StackWalker.getInstance()
                .walk(all -> all.map(StackWalker.StackFrame::toStackTraceElement)
                        .takeWhile(frame -> !frame.getClassName().equals(Processor.class.getName()))
                        .filter(frame -> !ENGINE.matcher(frame.getClassName()).lookingAt())
                        .toList());
        return new StrategyStack(stack);
    }

    /** The {@code handler} that the engine called and the innermost {@code source} line, if there are any. */
    public Json toJson() {
        return frames.isEmpty()
                ? new JsonBuilder().toJson()
                : new JsonBuilder()
                        .put("handler", frames.get(frames.size() - 1).getMethodName())
                        .put("source", lineOf(frames.get(0)))
                        .toJson();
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
