package org.apache.kafka.streams.state.internals;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.unheap.kafka.UnheapStores;
import java.time.Duration;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.apache.kafka.streams.state.SessionStore;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.Test;

class UnheapSessionSuiteTest extends AbstractSessionBytesStoreTest {
    /** It chooses what the suite expects: sessions that expire to the millisecond, and can be found by their ends. */
    @Override
    StoreType storeType() {
        return StoreType.InMemoryStore;
    }

    @Override
    <K, V> SessionStore<K, V> buildSessionStore(long retention, Serde<K> keys, Serde<V> values) {
        return Stores.sessionStoreBuilder(
                        UnheapStores.sessionStore("sessions", Duration.ofMillis(retention)), keys, values)
                .build();
    }

    /**
     * The one exception. The suite reads a closed store and restores into it, which a task never does, and here a closed
     * store throws. {@code RestoreTest} restores sessions into a store that has been opened again.
     */
    @Test
    @Override
    public void shouldRestore() {
        assertThatThrownBy(super::shouldRestore).isInstanceOf(InvalidStateStoreException.class);
    }
}
