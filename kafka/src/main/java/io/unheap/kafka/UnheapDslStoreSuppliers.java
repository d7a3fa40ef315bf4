package io.unheap.kafka;

import java.util.Map;
import org.apache.kafka.streams.DslStoreFormat;
import org.apache.kafka.streams.kstream.EmitStrategy;
import org.apache.kafka.streams.state.DslKeyValueParams;
import org.apache.kafka.streams.state.DslSessionParams;
import org.apache.kafka.streams.state.DslStoreSuppliers;
import org.apache.kafka.streams.state.DslWindowParams;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.SessionBytesStoreSupplier;
import org.apache.kafka.streams.state.WindowBytesStoreSupplier;

/**
 * Puts the state of a topology's DSL operators in native memory. Name this class in the Streams setting {@code
 * dsl.store.suppliers.class}, or pass an instance to {@code Materialized.as} for one operator. {@link
 * UnheapStores#MAX_BYTES_CONFIG} sets the budget.
 */
public final class UnheapDslStoreSuppliers implements DslStoreSuppliers {
    /** Creates the suppliers, which have no state of their own. */
    public UnheapDslStoreSuppliers() {
        KafkaInternals.requireSupportedVersion();
    }

    /** Checks the settings, so that a bad one stops the application before it joins its group. */
    @Override
    public void configure(Map<String, ?> configs) {
        StoreSettings.of(configs);
    }

    // The stores hold any format as opaque bytes. The supplier's type tells the DSL whether to add the headers.
    // A conditional expression would make the verifier load those types, before the check of Kafka's version.

    @Override
    public KeyValueBytesStoreSupplier keyValueStore(DslKeyValueParams params) {
        if (params.dslStoreFormat() == DslStoreFormat.HEADERS) {
            return new KeyValueSupplier.KeyValuesWithHeaders(params.name());
        }
        return new KeyValueSupplier(params.name());
    }

    @Override
    public WindowBytesStoreSupplier windowStore(DslWindowParams params) {
        EmitStrategy emit = params.emitStrategy();
        WindowSpec spec = WindowSpec.of(
                params.name(),
                params.retentionPeriod(),
                params.windowSize(),
                params.retainDuplicates(),
                emit != null && emit.type() == EmitStrategy.StrategyType.ON_WINDOW_CLOSE);
        if (params.dslStoreFormat() == DslStoreFormat.HEADERS) {
            return new WindowSupplier.WindowsWithHeaders(spec);
        }
        return new WindowSupplier(spec);
    }

    @Override
    public SessionBytesStoreSupplier sessionStore(DslSessionParams params) {
        if (params.storeFormat() == DslStoreFormat.HEADERS) {
            return new SessionSupplier.SessionsWithHeaders(params.name(), params.retentionPeriod());
        }
        return new SessionSupplier(params.name(), params.retentionPeriod());
    }
}
