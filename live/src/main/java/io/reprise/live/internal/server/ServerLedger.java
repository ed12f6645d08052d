package io.reprise.live.internal.server;

import static java.util.Objects.requireNonNull;

import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.ledger.Ledger;
import io.reprise.core.spi.ledger.LedgerListener;
import io.reprise.core.spi.ledger.Position;
import io.reprise.live.Holdings;
import io.reprise.live.internal.feed.LiveMessages;
import io.reprise.live.spi.ServerSettings;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A server's account, or a part of it: what it opened with, and all that has been booked since. */
final class ServerLedger {
    static final Holdings NOTHING = new Holdings(BigDecimal.ZERO, List.of());

    final Ledger ledger;
    private final Config config;
    private final BigDecimal openingCash;

    ServerLedger(ServerSettings settings, Holdings opening, LedgerListener fills) {
        config = settings.config();
        ledger = new Ledger(config, fills);
        openingCash = requireNonNull(opening.cash());
        final List<StreamInfo> streams = settings.data().streams();
        for (int stream = 0; stream < streams.size(); stream++) {
            ledger.apply(streams.get(stream).encode(stream, 0));
        }
        final List<String> symbols = streams.stream().map(StreamInfo::symbol).toList();
        opening.positions().forEach(held -> ledger.apply(LiveMessages.adopted(symbols.indexOf(held.symbol()), held)));
    }

    Holdings holdings() {
        final List<Holdings.Holding> held = new ArrayList<>();
        for (Position position : ledger.account().positions()) {
            if (position.quantity() != 0) {
                final BigDecimal quantity = config.precision().quantity().toDecimal(position.quantity());
                held.add(new Holdings.Holding(
                        position.terms().symbol(), quantity, requireNonNull(position.averagePrice())));
            }
        }
        final BigDecimal flow = config.precision()
                .money()
                .toDecimal(ledger.account().cash())
                .subtract(config.account().cash());
        return new Holdings(openingCash.add(flow), held);
    }

    /** A net position has the average price of the parts that are on its side. */
    static Holdings sum(List<Holdings> parts) {
        BigDecimal cash = BigDecimal.ZERO;
        final Map<String, List<Holdings.Holding>> bySymbol = new LinkedHashMap<>();
        for (Holdings part : parts) {
            cash = cash.add(requireNonNull(part.cash()));
            part.positions()
                    .forEach(held -> bySymbol.computeIfAbsent(held.symbol(), symbol -> new ArrayList<>())
                            .add(held));
        }
        final List<Holdings.Holding> positions = new ArrayList<>();
        bySymbol.forEach((symbol, held) -> {
            final BigDecimal net = quantityOf(held);
            if (net.signum() != 0) {
                final List<Holdings.Holding> onItsSide = held.stream()
                        .filter(each -> each.quantity().signum() == net.signum())
                        .toList();
                positions.add(new Holdings.Holding(symbol, net, averagePriceOf(onItsSide)));
            }
        });
        return new Holdings(cash, positions);
    }

    private static BigDecimal quantityOf(List<Holdings.Holding> held) {
        return held.stream().map(Holdings.Holding::quantity).reduce(BigDecimal.ZERO, BigDecimal::add);
    }

    private static BigDecimal averagePriceOf(List<Holdings.Holding> held) {
        if (held.size() == 1) {
            return held.get(0).price();
        }
        return held.stream()
                .map(each -> each.quantity().multiply(each.price()))
                .reduce(BigDecimal.ZERO, BigDecimal::add)
                .divide(quantityOf(held), MathContext.DECIMAL64);
    }
}
