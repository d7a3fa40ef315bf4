package org.apache.kafka.streams.state.internals;

import io.unheap.kafka.UnheapStores;
import java.time.Duration;
import org.apache.kafka.streams.state.WindowBytesStoreSupplier;

class UnheapTimeOrderedWindowSuiteTest extends UnheapWindowSuiteTest {
    @Override
    WindowBytesStoreSupplier supplier(Duration retention, Duration windowSize, boolean retainDuplicates) {
        return UnheapStores.timeOrderedWindowStore("windows", retention, windowSize, retainDuplicates);
    }
}
