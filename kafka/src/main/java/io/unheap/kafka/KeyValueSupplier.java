package io.unheap.kafka;

import java.util.Objects;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.HeadersBytesStoreSupplier;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.KeyValueStore;

/** Makes a key-value store for each task. */
class KeyValueSupplier implements KeyValueBytesStoreSupplier {
    private final String name;

    KeyValueSupplier(String name) {
        KafkaInternals.requireSupportedVersion();
        this.name = Objects.requireNonNull(name, "name");
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public KeyValueStore<Bytes, byte[]> get() {
        return new NativeKeyValueStore(name);
    }

    @Override
    public String metricsScope() {
        return "unheap";
    }

    static final class KeyValuesWithHeaders extends KeyValueSupplier implements HeadersBytesStoreSupplier {
        KeyValuesWithHeaders(String name) {
            super(name);
        }
    }
}
