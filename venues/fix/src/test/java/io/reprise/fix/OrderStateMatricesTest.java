package io.reprise.fix;

import static io.reprise.fix.PlatformDriver.RUN;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Plays scenarios of the specification's order state change matrices, each in the encodings of FIX 4.2 and 4.4. Quantities
 * are in hundreds, and the order is for 100.
 *
 * <p>A scenario is a title and its steps. A step begins with a {@code ClOrdID}: X is the order, and Y and Z are its requests.
 * Then comes {@code cancel}, {@code replace QUANTITY}, {@code ask}, {@code refused STATUS REASON}, or a report: its {@code
 * ExecType}, {@code OrdStatus}, {@code OrderQty}, {@code CumQty}, {@code LastQty} and any other fields. Fills and corrections
 * are named E1, E2 and so on. After {@code =>} come all that the run hears, and whether the order is then open.
 */
class OrderStateMatricesTest {
    private static final String MATRICES = """
            A.1.b: a day order ends part filled
            X new new 100 0 0; X trade part 100 20 20; X trade part 100 30 10; X done done 100 30 0 151=0
            => accepted, filled E1 20, filled E2 10, expired, closed

            The branch of most matrices in which the order is rejected
            X rejected rejected 100 0 0
            => rejected, closed

            D3: an unfilled order is cancelled
            X new new 100 0 0; Y cancel; Y cancelling cancelling 100 0 0; Y cancelled cancelled 100 0 0
            => accepted, cancelled, closed

            D3: the cancel is refused after it was pending
            X new new 100 0 0; Y cancel; Y cancelling cancelling 100 0 0; Y refused new 2
            => accepted, cancelRejected 1 VENUE, open

            B.1.b and D4: fills while a cancel is pending
            X new new 100 0 0; X trade part 100 20 20; Y cancel; X trade part 100 50 30; Y cancelling cancelling 100 50 0
            X trade cancelling 100 60 10; Y cancelled cancelled 100 60 0
            => accepted, filled E1 20, filled E2 30, filled E3 10, cancelled, closed

            B.1.c: the last fill comes while a cancel is pending
            X new new 100 0 0; X trade part 100 20 20; Y cancel; X trade part 100 50 30; Y cancelling cancelling 100 50 0
            X trade cancelling 100 100 50; Y refused filled 0
            => accepted, filled E1 20, filled E2 30, filled E3 50, cancelRejected 1 TOO_LATE, closed

            B.1.e: a cancel crosses the acknowledgement
            Y cancel; X new new 100 0 0; Y cancelling cancelling 100 0 0; Y cancelled cancelled 100 0 0
            => accepted, cancelled, closed

            7a of FIX 4.3: a cancel of an unknown order
            Y cancel; Y refused rejected 1
            => cancelRejected 1 VENUE, open

            C.1.b: a fill while an increase is pending
            X new new 100 0 0; X trade part 100 10 10; Y replace 120; Y replacing replacing 100 10 0
            X trade replacing 100 11 1; Y replaced part 120 11 0; Y trade filled 120 120 109
            => accepted, filled E1 10, filled E2 1, replaced 1 120, filled E3 109, closed

            D9: a replace comes too late
            X new new 100 0 0; X trade part 100 10 10; Y replace 100; X trade filled 100 100 90; Y refused filled 0
            => accepted, filled E1 10, filled E2 90, replaceRejected 1 TOO_LATE, closed

            D10: fills cross a decrease
            X new new 100 0 0; X trade part 100 10 10; Y replace 80; X trade part 100 15 5; Y replacing replacing 100 15 0
            X trade replacing 100 16 1; Y replaced part 80 16 0; Y trade filled 80 80 64
            => accepted, filled E1 10, filled E2 5, filled E3 1, replaced 1 80, filled E4 64, closed

            D11: a decrease to what has filled
            X new new 100 0 0; Y replace 70; X trade part 100 70 70; Y replaced filled 70 70 0
            => accepted, filled E1 70, replaced 1 70, closed

            D13: two replaces in turn
            X new new 100 0 0; X trade part 100 10 10; Y replace 80; Y replacing replacing 100 10 0; X trade replacing 100 15 5
            Y replaced part 80 15 0; Y trade part 80 35 20; Z replace 60; Z replacing replacing 80 35 0; Z replaced part 60 35 0
            Z trade filled 60 60 25
            => accepted, filled E1 10, filled E2 5, replaced 1 80, filled E3 20, replaced 2 60, filled E4 25, closed

            16 of FIX 4.3: a replace is refused at once, and the next is accepted
            X new new 100 0 0; X trade part 100 10 10; Y replace 80; Y refused part 2; X trade part 100 15 5; X trade part 100 35 20
            Z replace 60; Z replacing replacing 100 35 0; Z replaced part 60 35 0; Z trade part 60 50 15
            => accepted, filled E1 10, replaceRejected 1 VENUE, filled E2 5, filled E3 20, replaced 2 60, filled E4 15, open

            D15: a replace is refused after it was pending, and the next is accepted
            X new new 100 0 0; X trade part 100 10 10; Y replace 80; Y replacing replacing 100 10 0; X trade replacing 100 15 5
            Y refused part 2; X trade part 100 35 20; Z replace 60; Z replacing replacing 100 35 0; Z replaced part 60 35 0
            Z trade part 60 50 15
            => accepted, filled E1 10, filled E2 5, replaceRejected 1 VENUE, filled E3 20, replaced 2 60, filled E4 15, open

            D.2.b: two replaces are pending together
            X new new 100 0 0; X trade part 100 10 10; Y replace 80; Z replace 70; Y replacing replacing 100 10 0
            Z replacing replacing 80 10 0; Y replaced replacing 80 10 0; Z replaced part 70 10 0; Z trade filled 70 70 60
            => accepted, filled E1 10, replaced 1 80, replaced 2 70, filled E2 60, closed

            21 of FIX 4.3: the second of two replaces is refused
            X new new 100 0 0; X trade part 100 10 10; Y replace 80; Z replace 70; Y replacing replacing 100 10 0
            Z refused replacing 3; Y replaced part 80 10 0; Y trade part 80 30 20
            => accepted, filled E1 10, replaceRejected 2 VENUE, replaced 1 80, filled E2 20, open

            E.1.b and D19: the venue cancels unasked
            X new new 100 0 0; X trade part 100 10 10; X cancelled cancelled 100 10 0 378=2
            => accepted, filled E1 10, cancelled, closed

            E.1.c and D20: the venue increases the order unasked
            X new new 100 0 0; X restated new 110 0 0 378=2; X trade part 110 10 10; X restated part 120 10 0 378=2
            => accepted, replaced 0 110, filled E1 10, replaced 0 120, open

            D21: the venue declines a part
            X new new 100 0 0; X restated new 90 0 0 378=5; X trade filled 90 90 90
            => accepted, replaced 0 90, filled E1 90, closed

            F.1.b and D31: the order comes to the venue twice
            X new new 100 0 0; X status new 100 0 0; X rejected new 100 0 0 103=6
            => accepted, error, uncertain, open

            D23: the order repeats one that was given by word of mouth
            X rejected rejected 100 0 0 103=7
            => rejected, closed

            D27: a GTC order fills on two days
            X new new 100 0 0; X trade part 100 20 20; X done done 100 20 0; X restated part 100 20 0 378=1 424=80 425=0
            X trade part 100 30 10 424=80 425=10
            => accepted, filled E1 20, replaced 0 100, filled E2 10, open

            H.1.c and D29: a GTC order is cancelled on its second day
            X new new 100 0 0; X trade part 100 20 20; X done done 100 20 0; X restated part 100 20 0 378=1 424=80 425=0
            Y cancel; Y cancelling cancelling 100 20 0 425=0; Y cancelled cancelled 100 20 0 425=0
            => accepted, filled E1 20, replaced 0 100, cancelled, closed

            D30: a GTC order is increased on its second day
            X new new 100 0 0; X trade part 100 20 20; X done done 100 20 0; X restated part 100 20 0 378=1 424=80 425=0
            Y replace 150; Y replacing replacing 100 20 0; X trade replacing 100 30 10 425=10; Y replaced part 150 30 0 424=130 425=10
            => accepted, filled E1 20, replaced 0 100, filled E2 10, replaced 1 150, open

            J.1.a and D34: a filled order has a bust, corrections and an increase
            X new new 100 0 0; X trade part 100 10 10 31=100; X trade filled 100 100 90 31=110; X bust part 100 90 0 19=E1
            X correct part 100 90 90 19=E2 31=100; X trade filled 100 100 10 31=120; X correct filled 100 100 90 19=E4 31=120
            Y replace 120; Y replacing replacing 100 100 0; Y replaced part 120 100 0; Y correct part 120 105 95 19=E6 31=120
            => accepted, filled E1 10, filled E2 90, corrected E1 0 NaN, corrected E2 90 100, filled E5 10, corrected E4 90 120,
            replaced 1 120, corrected E6 95 120, open

            J.1.b and D35: a bust and a fill after the cancel
            X new new 100 0 0; X trade part 100 50 50; Y cancel; Y cancelling cancelling 100 50 0; Y cancelled cancelled 100 50 0
            X bust cancelled 100 0 0 19=E1; X trade cancelled 100 40 40
            => accepted, filled E1 50, cancelled, cancelled, corrected E1 0 NaN, filled E3 40, cancelled, closed

            J.1.c and D36: the fills of two days are corrected
            X new new 100 0 0; X trade part 100 20 20; X done done 100 20 0; X restated part 100 20 0 378=1 425=0
            X trade part 100 30 10 425=10; X correct part 100 25 15 19=E1 425=10; X correct part 100 20 5 19=E2 425=5
            => accepted, filled E1 20, replaced 0 100, filled E2 10, corrected E1 15 50, corrected E2 5 50, open

            J.1.d: a correction and a bust after the day's end
            X new new 100 0 0; X trade part 100 50 50; X done done 100 50 0 151=0; X correct done 100 40 40 19=E1 151=0
            X bust done 100 0 0 19=E2 151=0
            => accepted, filled E1 50, expired, expired, corrected E1 40 50, expired, corrected E2 0 NaN, closed

            L.1.a: a guarantee is no fill
            X new new 100 0 0; X stopped stopped 100 0 10 31=50.1; X trade stopped 100 10 10
            => accepted, filled E1 10, open

            D37: nor is one that has the ExecType of a fill
            X new new 100 0 0; X trade stopped 100 0 10 31=50.1; X trade stopped 100 10 10
            => accepted, filled E2 10, open
            """;

    /** These follow from what the fields mean, and not from the rows of a matrix. */
    private static final String OTHERS = """
            A guarantee after a fill
            X trade part 100 10 10; X trade stopped 100 10 20; X trade stopped 100 30 20
            => filled E1 10, filled E3 20, open

            A decrease to less than has filled
            X new new 100 0 0; Y replace 70; X trade part 100 80 80; Y replaced filled 80 80 0
            => accepted, filled E1 80, replaced 1 80, closed

            An increase crosses the last fill
            X new new 100 0 0; Y replace 120; X trade filled 100 100 100; Y replaced part 120 100 0
            => accepted, filled E1 100, replaced 1 120, open

            The OrdStatus of a replaced order in FIX 4.2
            X new new 100 0 0; Y replace 110; Y replaced replaced 110 0 0
            => accepted, replaced 1 110, open

            The rejection of a duplicate gives no reason, and shows a fill
            X rejected part 100 10 0
            => error, uncertain, accepted, missed 10, open

            The rejection of a replace that came twice
            X new new 100 0 0; Y replace 80; Y replaced new 80 0 0; Y rejected new 80 0 0
            => accepted, replaced 1 80, open

            A rejection after the acknowledgement
            X new new 100 0 0; X rejected rejected 100 0 0
            => accepted, rejected, closed

            A rejection shows a fill that was missed
            X new new 100 0 0; X rejected rejected 100 10 0
            => accepted, missed 10, rejected, closed

            An order that only a pending replace has acknowledged is forgotten, and must not be sent again
            Y replace 80; Y replacing replacing 100 0 0; X ask; X status rejected 0 0 0 103=5
            => accepted, unknown, closed

            The status of an unknown order
            X ask; X status rejected 0 0 0 103=5
            => unknown, closed

            The statuses of an order through its life
            X ask; X status pending 100 0 0; X ask; X status new 100 0 0; X trade part 100 20 20; X ask; X status part 100 20 0
            X ask; X status filled 100 100 0
            => known 0, accepted, known 0, filled E1 20, accepted, known 0, accepted, missed 80, known 0, closed

            A fill-or-kill order is killed
            X new new 100 0 0 59=4; X cancelled cancelled 100 0 0 59=4
            => accepted, cancelled, closed

            An immediate-or-cancel order fills in part
            X new new 100 0 0 59=3; X trade part 100 10 10 59=3; X cancelled cancelled 100 10 0 59=3
            => accepted, filled E1 10, cancelled, closed

            A halt cancels the order
            X new new 100 0 0; X cancelled cancelled 100 0 0 378=6
            => accepted, cancelled, closed

            A correction completes the order
            X trade part 100 90 90; X correct filled 100 100 100 19=E1
            => filled E1 90, corrected E1 100 50, closed

            The venue will not work a busted quantity again
            X trade filled 100 100 100; X bust filled 100 0 0 19=E1 151=0
            => filled E1 100, cancelled, corrected E1 0 NaN, closed
            """;

    /** The values of {@code ExecType} and {@code OrdStatus}. */
    private static final List<String> CODES =
            List.of(("new 0 part 1 filled 2 done 3 cancelled 4 replaced 5 cancelling 6"
                            + " stopped 7 rejected 8 pending A restated D replacing E trade F correct G bust H status I")
                    .split(" ", -1));

    private final Map<Integer, String> requestTypes = new HashMap<>();
    private int executions;

    static Stream<Arguments> scenarios() {
        return Arrays.stream((MATRICES + "\n" + OTHERS).split("\n\n", -1)).flatMap(scenario -> {
            final String[] parts = scenario.strip().split("\n", 2);
            return Stream.of("FIX.4.2", "FIX.4.4").map(version -> Arguments.of(parts[0], version, parts[1]));
        });
    }

    @ParameterizedTest(name = "{0}, in {1}")
    @MethodSource("scenarios")
    void shouldTellTheRunWhatHappened(String title, String version, String script, @TempDir Path folder)
            throws IOException {
        final OrderDriver driver = new OrderDriver(folder, "BeginString=" + version);
        final String[] parts = script.split("\n=> ", 2);
        driver.request("D", order(100));

        for (String step : parts[0].split("; |\n", -1)) {
            play(driver, step.split(" ", -1), version.equals("FIX.4.2"));
        }

        final List<String> heard = summarize(driver.recorded.drain());
        heard.add(driver.entry.isWorking(RUN + "-1") ? "open" : "closed");
        assertThat(String.join(", ", heard)).as(title).isEqualTo(parts[1].replace('\n', ' '));
    }

    private void play(OrderDriver driver, String[] step, boolean fix42) {
        final int request = "XYZ".indexOf(step[0]);
        final String id = "11=" + RUN + "-1" + (request == 0 ? "" : "-" + request);
        switch (step[1]) {
            case "cancel" -> {
                requestTypes.put(request, "1");
                driver.request("F", order(100).request(request, 0, 0));
            }
            case "replace" -> {
                requestTypes.put(request, "2");
                driver.request("G", order(Integer.parseInt(step[2])).request(request, request - 1, 0));
            }
            case "ask" -> driver.inquire(order(100));
            case "refused" ->
                driver.receive(
                        "35=9|%s|39=%s|102=%s|434=%s".formatted(id, code(step[2]), step[3], requestTypes.get(request)));
            default -> driver.report(id + "|" + report(step, fix42));
        }
    }

    private String report(String[] step, boolean fix42) {
        final String type = code(step[1]);
        final String status = code(step[2]);
        final int leaves = "48".contains(status) ? 0 : Integer.parseInt(step[3]) - Integer.parseInt(step[4]);
        final boolean execution = "FGH".contains(type);
        final List<String> fields = new ArrayList<>(List.of(
                "54=2|6=50|31=50|150=" + type,
                "39=" + status,
                "38=" + step[3],
                "14=" + step[4],
                "32=" + step[5],
                "151=" + leaves));
        if (execution) {
            executions++;
            fields.add("17=E" + executions);
        }
        if (fix42) {
            fields.add("20=" + ("HGI".indexOf(type) + 1));
            fields.add("150=" + (execution ? (status.equals("2") ? "2" : "1") : type.equals("I") ? status : type));
        }
        fields.addAll(List.of(step).subList(6, step.length));
        return String.join("|", fields);
    }

    /** Shortens the calls. A total shows only where it differs from what the fills and corrections add up to. */
    private static List<String> summarize(List<String> calls) {
        final List<String> heard = new ArrayList<>();
        final Map<String, Integer> booked = new HashMap<>();
        for (String call : calls) {
            final String[] words = call.split(" ", -1);
            switch (words[0]) {
                case "filled" -> {
                    booked.put(words[2], Integer.valueOf(words[4]));
                    heard.add(String.join(" ", words[0], words[2], words[4]));
                }
                case "corrected" -> {
                    requireNonNull(booked.remove(words[3]), call);
                    booked.put(words[2], Integer.valueOf(words[5]));
                    heard.add(String.join(" ", words[0], words[3], words[5], words[6]));
                }
                case "filledTotal" -> {
                    final int missed = Integer.parseInt(words[2])
                            - booked.values().stream().mapToInt(each -> each).sum();
                    if (missed != 0) {
                        booked.merge("missed", missed, Integer::sum);
                        heard.add("missed " + missed);
                    }
                }
                case "replaced" -> heard.add(String.join(" ", words[0], words[2], words[4]));
                case "cancelRejected", "replaceRejected" -> heard.add(String.join(" ", words[0], words[2], words[3]));
                case "known" -> heard.add("known " + words[2]);
                default -> heard.add(words[0]);
            }
        }
        return heard;
    }

    private static String code(String name) {
        assertThat(CODES).contains(name);
        return CODES.get(CODES.indexOf(name) + 1);
    }

    private static StubOrderRequest order(int quantity) {
        return StubOrderRequest.limit(1).postOnlySell("ABC", quantity, "");
    }
}
