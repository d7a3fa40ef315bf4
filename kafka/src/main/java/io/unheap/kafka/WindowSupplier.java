package io.unheap.kafka;

import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.HeadersBytesStoreSupplier;
import org.apache.kafka.streams.state.WindowBytesStoreSupplier;
import org.apache.kafka.streams.state.WindowStore;

/** Makes a window store for each task. */
class WindowSupplier implements WindowBytesStoreSupplier {
    private final WindowSpec spec;

    WindowSupplier(WindowSpec spec) {
        KafkaInternals.requireSupportedVersion();
        this.spec = spec;
    }

    @Override
    public String name() {
        return spec.name();
    }

    @Override
    public WindowStore<Bytes, byte[]> get() {
        return new NativeWindowStore(spec);
    }

    @Override
    public String metricsScope() {
        return "unheap-window";
    }

    @Override
    public long segmentIntervalMs() {
        return spec.timeOrdered() ? KafkaInternals.CACHE_IN_TIME_ORDER : KafkaInternals.CACHE_IN_KEY_ORDER;
    }

    @Override
    public long windowSize() {
        return spec.windowSize();
    }

    @Override
    public boolean retainDuplicates() {
        return spec.retainDuplicates();
    }

    @Override
    public long retentionPeriod() {
        return spec.retention();
    }

    static final class WindowsWithHeaders extends WindowSupplier implements HeadersBytesStoreSupplier {
        WindowsWithHeaders(WindowSpec spec) {
            super(spec);
        }
    }
}
