package org.apache.kafka.streams.state.internals;

import io.unheap.kafka.UnheapStores;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;

class UnheapKeyValueSuiteTest extends AbstractKeyValueStoreTest {
    @Override
    @SuppressWarnings("unchecked") // the suite gives the context the serdes of its types
    protected <K, V> KeyValueStore<K, V> createKeyValueStore(StateStoreContext context) {
        KeyValueStore<K, V> made = Stores.keyValueStoreBuilder(
                        UnheapStores.keyValueStore("my-store"), (Serde<K>) context.keySerde(), (Serde<V>)
                                context.valueSerde())
                .build();
        made.init(context, made);
        return made;
    }
}
