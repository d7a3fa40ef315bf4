package io.unheap.kafka;

import java.time.Duration;
import java.util.Objects;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.HeadersBytesStoreSupplier;
import org.apache.kafka.streams.state.SessionBytesStoreSupplier;
import org.apache.kafka.streams.state.SessionStore;

/** Makes a session store for each task. */
class SessionSupplier implements SessionBytesStoreSupplier {
    private final String name;
    private final long retention;

    SessionSupplier(String name, Duration retention) {
        KafkaInternals.requireSupportedVersion();
        this.name = Objects.requireNonNull(name, "name");
        this.retention = StoreSettings.millis(name, "retention", retention);
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public SessionStore<Bytes, byte[]> get() {
        return new NativeSessionStore(name, retention);
    }

    @Override
    public String metricsScope() {
        return "unheap-session";
    }

    @Override
    public long segmentIntervalMs() {
        return KafkaInternals.CACHE_IN_KEY_ORDER;
    }

    @Override
    public long retentionPeriod() {
        return retention;
    }

    static final class SessionsWithHeaders extends SessionSupplier implements HeadersBytesStoreSupplier {
        SessionsWithHeaders(String name, Duration retention) {
            super(name, retention);
        }
    }
}
