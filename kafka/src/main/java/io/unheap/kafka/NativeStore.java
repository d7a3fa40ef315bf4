package io.unheap.kafka;

import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.errors.ProcessorStateException;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.query.Position;
import org.apache.kafka.streams.query.PositionBound;
import org.apache.kafka.streams.query.Query;
import org.apache.kafka.streams.query.QueryConfig;
import org.apache.kafka.streams.query.QueryResult;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/**
 * A state store whose contents are in native memory: how it opens, restores, keeps its position and closes.
 *
 * <p>One thread writes at a time, and holds the position's lock so that a query's answer and position agree. Reads
 * take no lock, and may race with anything, the close included. A write that throws has changed nothing.
 *
 * @param <C> what holds the entries
 */
abstract class NativeStore<C> implements StateStore {
    private record Opened<C>(Tenure tenure, C contents) {}

    private final String name;
    private volatile @Nullable Opened<C> opened;

    NativeStore(String name) {
        this.name = name;
    }

    abstract C create(InstanceMemory memory);

    abstract void free(C contents);

    /** Applies one record of the changelog. A null value is a deletion. */
    abstract void restore(C contents, byte[] key, byte @Nullable [] value);

    /** Answers a version 2 query whose position bound has been met. */
    abstract QueryResult<?> answer(Query<?> query);

    @Override
    public final synchronized void init(StateStoreContext context, @Nullable StateStore root) {
        if (isOpen()) {
            throw new ProcessorStateException("Store " + name + " is already open. Each task needs one of its own");
        }
        Tenure tenure = new Tenure(name, context, InstanceMemory.join(context));
        C contents;
        try {
            contents = tenure.allocating(this::create, tenure.memory);
        } catch (RuntimeException refused) {
            tenure.memory.leave();
            throw refused;
        }
        opened = new Opened<>(tenure, contents);
        try {
            if (root != null) {
                context.register(
                        root,
                        KafkaInternals.restorer(
                                context,
                                tenure.position,
                                batch -> restoreBatch(tenure, batch),
                                (key, value) -> tenure.runAllocating(() -> restore(contents, key, value))));
            }
        } catch (RuntimeException refused) {
            close();
            throw refused;
        }
    }

    private static void restoreBatch(Tenure tenure, Runnable batch) {
        synchronized (tenure.position) {
            tenure.requireOpen();
            batch.run();
        }
    }

    @Override
    public final synchronized void close() {
        Opened<C> now = opened;
        if (now == null || !now.tenure.isOpen()) {
            return;
        }
        synchronized (now.tenure.position) {
            now.tenure.end();
        }
        try {
            free(now.contents);
        } finally {
            now.tenure.memory.leave();
        }
    }

    /** Changes the entries, and moves the position to the record being processed. */
    final <T extends @Nullable Object> T write(Function<C, T> change) {
        Opened<C> now = current();
        Tenure tenure = now.tenure;
        synchronized (tenure.position) {
            tenure.requireOpen();
            T result = tenure.allocating(change, now.contents);
            tenure.advancePosition();
            return result;
        }
    }

    /** Changes how the entries are held, but not what they are. */
    final void rearrange(Consumer<C> change) {
        Opened<C> now = current();
        synchronized (now.tenure.position) {
            now.tenure.requireOpen();
            now.tenure.runAllocating(() -> change.accept(now.contents));
        }
    }

    /** Reads the entries. A read that overlaps the close throws, and never passes off a gap as an answer. */
    final <T extends @Nullable Object> T read(Function<C, T> look) {
        Opened<C> now = current();
        T found;
        try {
            found = look.apply(now.contents);
        } catch (IllegalStateException failure) {
            now.tenure.requireOpen();
            throw failure;
        }
        now.tenure.requireOpen();
        return found;
    }

    final <K> StoreIterator<K> iterate(Function<C, RowSource<KeyValue<K, byte[]>>> rows) {
        return new StoreIterator<>(tenure(), read(rows));
    }

    /** As {@link #iterate}, for the keys between two bounds, of which null is none. */
    final <K> KeyValueIterator<K, byte[]> iterate(
            @Nullable Bytes from, @Nullable Bytes to, Function<C, RowSource<KeyValue<K, byte[]>>> rows) {
        if (from != null && to != null && from.compareTo(to) > 0) {
            // Asking one of Kafka's stores for the same range logs the warning that its users know.
            Stores.inMemoryKeyValueStore(name).get().range(from, to).close();
            return iterate(contents -> RowSource.empty());
        }
        return iterate(rows);
    }

    static byte @Nullable [] bytesOf(@Nullable Bytes bound) {
        return bound == null ? null : bound.get();
    }

    final Tenure tenure() {
        return current().tenure;
    }

    private Opened<C> current() {
        Opened<C> now = opened;
        if (now == null || !now.tenure.isOpen()) {
            throw Tenure.notOpen(name);
        }
        return now;
    }

    @Override
    public final <R> QueryResult<R> query(Query<R> query, PositionBound bound, QueryConfig config) {
        Opened<C> now = opened;
        return StoreQueries.run(this, now == null ? null : now.tenure, query, bound, config);
    }

    @Override
    public final Position getPosition() {
        Opened<C> now = opened;
        return now == null ? Position.emptyPosition() : now.tenure.position;
    }

    @Override
    public final String name() {
        return name;
    }

    @Override
    public final boolean isOpen() {
        Opened<C> now = opened;
        return now != null && now.tenure.isOpen();
    }

    /** Being not persistent is what makes Kafka restore the whole changelog, and leaves nothing to do in a commit. */
    @Override
    public final boolean persistent() {
        return false;
    }
}
