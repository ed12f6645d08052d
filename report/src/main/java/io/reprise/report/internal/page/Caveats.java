package io.reprise.report.internal.page;

import io.reprise.api.EndType;
import io.reprise.api.OrderStatus;
import io.reprise.api.RejectReason;
import io.reprise.codecs.Bool;
import io.reprise.codecs.CostModelsUsedDecoder;
import io.reprise.codecs.FailureDecoder;
import io.reprise.codecs.FailureTraceDecoder;
import io.reprise.codecs.HaltChangedDecoder;
import io.reprise.codecs.StreamDefinedDecoder;
import io.reprise.codecs.WarningDecoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.time.Times;
import io.reprise.report.Summary;
import io.reprise.report.internal.measure.AnalysisListener;
import io.reprise.report.spi.html.Figures;
import io.reprise.report.spi.html.Html;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A run's assumptions, and the engine's messages and failures. The summary's warnings are a {@link WarningList}. */
final class Caveats implements AnalysisListener {
    static final String NO_FEES = "no fees";

    private static final int MOST_MESSAGES = 20;
    private static final int MAX_MESSAGE_LENGTH = 500;
    private static final int MAX_TRACE_LENGTH = 4000;

    private final List<StreamInfo> streams = new ArrayList<>();
    private final Map<RejectReason, Long> rejections = new EnumMap<>(RejectReason.class);
    private final List<String> messages = new ArrayList<>();
    private final RunHeader header;
    private Assumptions.ModelNames models = Assumptions.ModelNames.NONE;
    private boolean paidFees;
    private long messageCount;
    private long failures;
    private String trace = "";
    private boolean fatal;

    Caveats(RunHeader header) {
        this.header = header;
    }

    void append(Event event) {
        switch (event.type()) {
            case StreamDefinedDecoder.TEMPLATE_ID -> streams.add(StreamInfo.decode(event));
            case CostModelsUsedDecoder.TEMPLATE_ID -> {
                final CostModelsUsedDecoder used = event.as(new CostModelsUsedDecoder());
                models = new Assumptions.ModelNames(used.feeModel(), used.slippageModel());
            }
            case WarningDecoder.TEMPLATE_ID ->
                onProblem(event.as(new WarningDecoder()).text());
            case FailureTraceDecoder.TEMPLATE_ID ->
                trace = fatal
                        ? trace
                        : Figures.clip(event.as(new FailureTraceDecoder()).text(), MAX_TRACE_LENGTH);
            case FailureDecoder.TEMPLATE_ID -> {
                failures++;
                fatal |= event.as(new FailureDecoder()).fatal() == Bool.TRUE;
            }
            case HaltChangedDecoder.TEMPLATE_ID -> {
                final HaltChangedDecoder halt = event.as(new HaltChangedDecoder());
                if (halt.halted() == Bool.TRUE) {
                    onProblem("Trading was halted by "
                            + (halt.byLossLimit() == Bool.TRUE ? "the loss limit" : "a command") + " at "
                            + Times.format(event.time()) + ".");
                }
            }
            default -> {}
        }
    }

    @Override
    public void onFill(Event execution, OrderState order, long quantity, long price, long fee) {
        paidFees |= fee != 0;
    }

    @Override
    public void onOrder(OrderState order) {
        if (order.status() == OrderStatus.REJECTED) {
            rejections.merge(order.reason(), 1L, Long::sum);
        }
    }

    @Override
    public void onProblem(String problem) {
        if (messageCount++ < MOST_MESSAGES) {
            messages.add(Figures.clip(problem, MAX_MESSAGE_LENGTH));
        }
    }

    /** Draws nothing for a run that ended well. */
    void drawAlert(Html html, Summary summary, String prefix) {
        if (summary.endType() == null) {
            html.element(
                    "p.alert",
                    prefix
                            + "This run has not finished: it is still going, or was killed. The figures go as far as its journal does.");
        } else if (summary.endType() == EndType.ERROR) {
            final String cause =
                    fatal ? " " + Figures.clip(trace.lines().findFirst().orElse(""), MAX_MESSAGE_LENGTH) : "";
            html.element("p.alert", prefix + "This run ended in an error, and the figures stop there." + cause);
        }
    }

    /** A few words for each thing that flatters the result or casts doubt on it. */
    List<String> cautions(Summary summary) {
        final List<String> cautions = new ArrayList<>();
        final Assumptions assumptions = new Assumptions(header, streams, models);
        if (assumptions.isSimulated() && summary.fills() > 0) {
            cautions.add("simulated fills");
            cautions.addAll(assumptions.costCautions(paidFees));
        }
        cautions.add(summary.ambiguousBars() == 0 ? "" : Figures.count(summary.ambiguousBars(), "ambiguous bar"));

        cautions.add(messageCount == 0 ? "" : Figures.count(messageCount, "engine message"));
        cautions.add(failures == 0 ? "" : Figures.count(failures, "exception"));
        cautions.removeIf(String::isEmpty);
        return cautions;
    }

    static void drawCautions(Html html, List<String> cautions) {
        html.open("p.cautions").element("a", "What this rests on", "href", "#basis");
        html.text(cautions.isEmpty() ? "" : ": " + String.join(" · ", cautions)).close();
    }

    void draw(Html html, Summary summary) {
        final Assumptions assumptions = new Assumptions(header, streams, models);
        html.open("dl.facts");
        fact(html, "Data", assumptions.data());
        fact(html, "Fees", assumptions.fees(paidFees));
        fact(html, "Fills", assumptions.fills());
        if (assumptions.isSimulated() && summary.bars() > 0) {
            fact(
                    html,
                    "Ambiguous bars",
                    List.of(
                            summary.ambiguousBars() == 0
                                    ? "None."
                                    : Figures.count(summary.ambiguousBars(), "bar")
                                            + " allowed two readings, and the worse was taken."));
        }
        fact(html, "Orders", orders(summary));
        fact(html, "Account", assumptions.account());
        fact(html, "Rules", assumptions.rules());
        fact(html, "Engine messages", messages());
        fact(html, "Ending", List.of(ending(summary.endType())));
        if (failures > 0) {
            html.element("dt", "Exceptions").open("dd");
            html.element(
                    "p", Figures.count(failures, "exception") + (fatal ? ". This ended the run:" : ". The last was:"));
            html.element("pre", trace).close();
        }
        html.element("dt", "Identity").open("dd");
        html.element(
                "p",
                "Reprise " + header.productVersion() + ", seed " + header.seed() + ", "
                        + Figures.count(summary.events(), "event") + ".");
        html.open("p").text("Code ").element("code", header.codeHash()).close();
        html.open("p").text("Digest ").element("code", summary.digest()).close();
        html.close().close();
    }

    /** The totals of the whole run. They take in the rejections before trading began, which no warning counts. */
    private List<String> orders(Summary summary) {
        final String counts =
                Figures.count(summary.orders(), "order") + " and " + Figures.count(summary.fills(), "fill") + ". ";
        final String reasons = rejections.entrySet().stream()
                .map(entry -> entry.getKey().name().toLowerCase(Locale.ROOT).replace('_', ' ') + " ("
                        + Figures.fixed(entry.getValue().doubleValue(), 0) + ")")
                .collect(Collectors.joining(", "));
        return List.of(counts
                + (rejections.isEmpty() ? "No order was rejected." : "Rejected: " + reasons + ". See orders.csv."));
    }

    private List<String> messages() {
        final List<String> lines = new ArrayList<>(messages);
        if (messageCount > MOST_MESSAGES) {
            lines.add("and " + (messageCount - MOST_MESSAGES) + " more; see log.csv");
        }
        return lines;
    }

    private static String ending(@Nullable EndType end) {
        if (end == null) {
            return "None yet.";
        }
        return switch (end) {
            case END_OF_DATA -> "The data ended.";
            case END_TIME -> "The end time came.";
            case EXIT -> "The strategy chose to exit.";
            case STOPPED -> "It was stopped.";
            case ERROR -> "The strategy or its data failed.";
        };
    }

    private static void fact(Html html, String name, List<String> lines) {
        if (!lines.isEmpty()) {
            html.element("dt", name).open("dd");
            lines.forEach(line -> html.element("p", line));
            html.close();
        }
    }
}
