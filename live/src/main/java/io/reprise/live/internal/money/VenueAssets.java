package io.reprise.live.internal.money;

import static java.util.Objects.requireNonNull;

import io.reprise.codecs.BalanceSetAsideEncoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.ledger.Account;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.math.Decimals;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The assets of one venue's account, as the run's instruments at that venue hold and price them. */
public final class VenueAssets {
    private final Account account;
    private final List<Position> positions;

    /** @param positions those that are traded at the venue */
    public VenueAssets(Account account, List<Position> positions) {
        this.account = account;
        this.positions = positions;
    }

    Account account() {
        return account;
    }

    public List<Position> positions() {
        return positions;
    }

    /** The assets that positions are balances of. The account's own currency is cash, and not among them. */
    List<String> baseAssets() {
        return positions.stream()
                .map(Position::baseAsset)
                .filter(asset -> !asset.isEmpty() && !asset.equals(account.currency()))
                .distinct()
                .toList();
    }

    /** Of the pairs with this base asset, the one that holds most; else the first that has a price; else the first. */
    @Nullable
    Position holderOf(String asset) {
        return positions.stream()
                .filter(position -> position.baseAsset().equals(asset))
                .min(Comparator.comparingLong((Position position) -> -position.quantity())
                        .thenComparing(position -> position.lastPrice() <= 0))
                .orElse(null);
    }

    /** What the venue should hold of an asset, by the run's books. */
    BigDecimal balanceOf(String asset) {
        return positions.stream().map(position -> position.balanceOf(asset)).reduce(BigDecimal.ZERO, BigDecimal::add);
    }

    /** The records that give a successor, which has its positions, the same balances as these. */
    public List<Event> handOverTo(VenueAssets successor) {
        final List<Event> records = new ArrayList<>();
        for (String asset : successor.baseAssets()) {
            final BigDecimal aside = balanceOf(asset).subtract(successor.balanceOf(asset));
            if (holderOf(asset) != null && aside.signum() != 0) {
                records.add(setAside(requireNonNull(successor.holderOf(asset)), aside));
            }
        }
        return records;
    }

    static Event setAside(Position position, BigDecimal quantity) {
        return EventWriter.encode(
                new BalanceSetAsideEncoder(),
                out -> Decimals.put(out.stream(position.stream()).quantity(), quantity));
    }
}
