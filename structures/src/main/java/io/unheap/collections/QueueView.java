package io.unheap.collections;

import java.util.AbstractQueue;
import java.util.Iterator;
import java.util.Spliterator;
import java.util.Spliterators;
import org.jspecify.annotations.Nullable;

/** A {@link LongQueue} as a {@code Queue}. */
final class QueueView extends AbstractQueue<Long> {
    private final LongQueue queue;

    QueueView(LongQueue queue) {
        this.queue = queue;
    }

    @Override
    public boolean offer(Long value) {
        return queue.offer(value);
    }

    @Override
    public @Nullable Long poll() {
        long[] head = new long[1];
        return queue.poll(value -> head[0] = value) ? head[0] : null;
    }

    @Override
    public @Nullable Long peek() {
        long[] head = new long[1];
        return queue.peek(value -> head[0] = value) ? head[0] : null;
    }

    @Override
    public Iterator<Long> iterator() {
        return queue.iterator();
    }

    @Override
    public Spliterator<Long> spliterator() {
        return Spliterators.spliterator(this, Spliterator.CONCURRENT | Spliterator.NONNULL | Spliterator.ORDERED);
    }

    @Override
    public int size() {
        return ConcurrentView.saturated(queue.size());
    }

    @Override
    public boolean isEmpty() {
        return queue.isEmpty();
    }

    @Override
    public void clear() {
        queue.clear();
    }
}
