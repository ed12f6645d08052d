package io.reprise.core.spi.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OrderTableTest {
    private static final class Order extends OrderTable.Entry {}

    @ParameterizedTest
    @ValueSource(longs = {1, 256, 1 << 20, -3})
    void shouldAgreeWithAMap(long step) {
        final Random random = new Random(step);
        final OrderTable<Order> table = new OrderTable<>();
        final Map<Long, Order> map = new HashMap<>();
        for (int i = 0; i < 20_000; i++) {
            final long id = step * random.nextInt(500);
            if (random.nextBoolean()) {
                map.put(id, new Order());
                table.put(id, map.get(id));
            } else {
                map.remove(id);
                table.remove(id);
            }
            final long other = step * random.nextInt(500);
            assertThat(table.get(other)).isSameAs(map.get(other));
            assertThat(table.size()).isEqualTo(map.size());
        }
        assertThat(table.values()).containsExactlyInAnyOrderElementsOf(map.values());
    }
}
