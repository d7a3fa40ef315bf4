package io.unheap.collections;

import java.util.AbstractQueue;
import java.util.Iterator;
import java.util.Spliterator;
import org.jspecify.annotations.Nullable;

/** A {@link LongQueue} as a {@code Queue}. */
final class QueueView extends AbstractQueue<Long> {
    private final LongQueue queue;

    QueueView(LongQueue queue) {
        this.queue = queue;
    }

    @Override
    public boolean add(Long value) {
        if (!offer(value)) {
            throw new IllegalStateException("The queue's capacity or the engine's budget leaves no room");
        }
        return true;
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
        return new ViewSpliterator<>(this, Spliterator.ORDERED);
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
