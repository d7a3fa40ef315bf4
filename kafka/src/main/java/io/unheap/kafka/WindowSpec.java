package io.unheap.kafka;

import java.time.Duration;
import java.util.Objects;

/** What a window store was asked to be. Times are in milliseconds. */
record WindowSpec(String name, long retention, long windowSize, boolean retainDuplicates, boolean timeOrdered) {
    WindowSpec {
        Objects.requireNonNull(name, "name");
        if (windowSize > retention) {
            throw new IllegalArgumentException("Store " + name + " has windows of " + windowSize
                    + " ms, so its retention must be at least that, but is " + retention + " ms");
        }
    }

    static WindowSpec of(
            String name, Duration retention, Duration windowSize, boolean retainDuplicates, boolean timeOrdered) {
        return new WindowSpec(
                name,
                StoreSettings.millis(name, "retention", retention),
                StoreSettings.millis(name, "window size", windowSize),
                retainDuplicates,
                timeOrdered);
    }
}
