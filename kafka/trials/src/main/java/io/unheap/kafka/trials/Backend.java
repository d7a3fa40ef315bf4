package io.unheap.kafka.trials;

import io.unheap.kafka.UnheapDslStoreSuppliers;
import java.util.Arrays;
import java.util.Locale;
import org.apache.kafka.streams.state.BuiltInDslStoreSuppliers;
import org.apache.kafka.streams.state.DslStoreSuppliers;
import picocli.CommandLine.TypeConversionException;

/** The three kinds of store that are compared. */
public enum Backend {
    UNHEAP,
    ROCKSDB,
    IN_MEMORY;

    DslStoreSuppliers suppliers() {
        return switch (this) {
            case UNHEAP -> new UnheapDslStoreSuppliers();
            case ROCKSDB -> BuiltInDslStoreSuppliers.ROCKS_DB;
            case IN_MEMORY -> BuiltInDslStoreSuppliers.IN_MEMORY;
        };
    }

    String id() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    static Backend named(String id) {
        return Arrays.stream(values())
                .filter(backend -> backend.id().equals(id))
                .findAny()
                .orElseThrow(() -> new TypeConversionException(id + " is not unheap, rocksdb or in-memory"));
    }
}
