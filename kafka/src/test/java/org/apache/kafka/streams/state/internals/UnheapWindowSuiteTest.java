package org.apache.kafka.streams.state.internals;

import io.unheap.kafka.UnheapStores;
import java.time.Duration;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.streams.state.Stores;
import org.apache.kafka.streams.state.WindowBytesStoreSupplier;
import org.apache.kafka.streams.state.WindowStore;

class UnheapWindowSuiteTest extends AbstractWindowBytesStoreTest {
    WindowBytesStoreSupplier supplier(Duration retention, Duration windowSize, boolean retainDuplicates) {
        return UnheapStores.windowStore("windows", retention, windowSize, retainDuplicates);
    }

    @Override
    <K, V> WindowStore<K, V> buildWindowStore(
            long retention, long windowSize, boolean retainDuplicates, Serde<K> keys, Serde<V> values) {
        return Stores.windowStoreBuilder(
                        supplier(Duration.ofMillis(retention), Duration.ofMillis(windowSize), retainDuplicates),
                        keys,
                        values)
                .build();
    }
}
