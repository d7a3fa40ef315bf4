package io.unheap.kafka;

import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A store whose entries expire with stream time. */
abstract class TimedStore extends NativeStore<Timeline> implements KafkaInternals.Expiring {
    private static final Logger LOG = LoggerFactory.getLogger(UnheapStores.class);

    private final long retention;

    TimedStore(String name, long retention) {
        super(name);
        this.retention = retention;
    }

    /** Stores or, for a null value, deletes an entry whose time is live. */
    abstract void set(Timeline timeline, TimedKey id, byte @Nullable [] value);

    /** Returns the entry that a key of the changelog names. */
    abstract TimedKey inChangelog(byte[] key);

    /** Writes an entry. One that has already expired is dropped, counted and logged, as Kafka's own stores do. */
    final void putOrDrop(TimedKey id, byte @Nullable [] value) {
        if (!write(timeline -> setIfLive(timeline, id, value))) {
            tenure().countDroppedRecord();
            LOG.warn(
                    "Store {} drops a record for time {}, which its retention of {} ms has passed",
                    name(),
                    id.time(),
                    retention);
        }
    }

    /** An expired record in the changelog was processed in its day, so skipping it drops nothing. */
    @Override
    final void restore(Timeline timeline, byte[] key, byte @Nullable [] value) {
        setIfLive(timeline, inChangelog(key), value);
    }

    private boolean setIfLive(Timeline timeline, TimedKey id, byte @Nullable [] value) {
        boolean live = timeline.admit(id.time());
        if (live) {
            set(timeline, id, value);
        }
        return live;
    }

    @Override
    final void free(Timeline timeline) {
        timeline.free();
    }

    @Override
    public final long retentionPeriod() {
        return retention;
    }
}
