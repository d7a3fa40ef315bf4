package io.unheap.bench.flow;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MarketFlowTest {
    @ParameterizedTest
    @CsvSource({"1, 1", "3, 7", "20, 2000"})
    void everyEventNamesALiveOrderAndTheBookKeepsItsSize(int symbols, int orders) {
        List<Event> events = new ArrayList<>();
        MarketFlow.generate(1, symbols, orders, 10_000, events::add);

        assertThat(events).hasSize(orders + 10_000);
        assertThat(events.stream().map(Event::symbol).distinct()).hasSize(symbols);
        Map<Long, Long> sizes = new HashMap<>();
        for (Event event : events) {
            if (event.type() == Event.NEW_ORDER) {
                assertThat(sizes.put(event.id(), event.size())).isNull();
            } else if (event.type() != Event.HIDDEN_EXECUTION) {
                assertThat(sizes.get(event.id())).isGreaterThanOrEqualTo(event.size());
                sizes.merge(event.id(), event.size(), (size, taken) -> size.equals(taken) ? null : size - taken);
            }
        }
        assertThat(sizes).hasSizeBetween(orders - 1 - orders / 10, orders + 1 + orders / 10);
    }
}
