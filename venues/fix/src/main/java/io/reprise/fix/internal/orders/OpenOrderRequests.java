package io.reprise.fix.internal.orders;

import io.reprise.fix.internal.message.Fields;
import io.reprise.fix.internal.message.MessageType;
import io.reprise.fix.internal.message.Outgoing;
import io.reprise.fix.internal.message.Requests;
import io.reprise.fix.internal.message.Tag;
import io.reprise.fix.internal.settings.ClientSettings;
import io.reprise.live.OpenOrder;
import java.math.BigDecimal;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Asks for every working order of the account with an OrderMassStatusRequest, and reads the reports that answer it. */
final class OpenOrderRequests {
    private static final String ALL_ORDERS = "7";

    final ListRequests<OpenOrder> lists;
    private final ClientSettings settings;
    private final ExecutionReportReader reports;

    OpenOrderRequests(ClientSettings settings, Requests requests, ExecutionReportReader reports) {
        this.settings = settings;
        this.reports = reports;
        lists = new ListRequests<>(requests, settings.requestsOpenOrders(), this::write);
    }

    /** @param own the request of this run that the report concerns, or null */
    void onReport(@Nullable ClientOrderId own, ExecutionReport report) {
        final Fields fields = report.fields();
        final String id = fields.text(Tag.MASS_STATUS_REQ_ID);
        try {
            final int expected = fields.integer(Tag.TOT_NUM_REPORTS, -1);
            final boolean order = expected != 0 && report.status() != OrdStatus.REJECTED && !report.isLeg();
            if (order && own != null) {
                reports.onStatus(own, report, null);
            }
            final boolean listed = order && report.isWorking() && settings.isOwnAccount(fields.text(Tag.ACCOUNT));
            lists.onPart(id, 1, listed ? read(own, report) : null, expected, fields.flag(Tag.LAST_RPT_REQUESTED));
        } catch (IllegalArgumentException e) {
            lists.fail(id);
            throw e;
        }
    }

    private Outgoing write(String id) {
        return settings.orderDialect()
                .adapt(new Outgoing(MessageType.MASS_STATUS_REQUEST)
                        .set(Tag.MASS_STATUS_REQ_ID, id)
                        .set(Tag.MASS_STATUS_REQ_TYPE, ALL_ORDERS)
                        .set(Tag.ACCOUNT, settings.account()));
    }

    /** An order of Reprise goes by its {@code ClOrdID}, from which it can be adopted, and any other by the venue's id. */
    private OpenOrder read(@Nullable ClientOrderId own, ExecutionReport report) {
        final Fields fields = report.fields();
        // While a request is pending, the order still goes by the ClOrdID from before it.
        final boolean pending = report.status() == OrdStatus.PENDING_CANCEL && fields.has(Tag.ORIG_CL_ORD_ID);
        final String name = fields.text(pending ? Tag.ORIG_CL_ORD_ID : Tag.CL_ORD_ID);
        final ClientOrderId id = own != null ? own : ClientOrderId.parse(name);
        return new OpenOrder(
                settings.safe(id != null && !name.isEmpty() ? name : fields.require(Tag.ORDER_ID)),
                id == null ? "" : id.run(),
                id == null ? 0 : id.order(),
                settings.runSymbol(fields.require(Tag.SYMBOL)),
                report.side(),
                report.type(),
                report.timeInForce(),
                report.quantity(),
                Objects.requireNonNullElse(report.total(), BigDecimal.ZERO),
                report.averagePrice(),
                report.limit(),
                report.stop());
    }
}
