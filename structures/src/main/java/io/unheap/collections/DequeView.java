package io.unheap.collections;

import java.util.AbstractQueue;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A {@link LongDeque} as a {@link Deque}. */
final class DequeView extends AbstractQueue<Long> implements Deque<Long> {
    private final LongDeque deque;

    DequeView(LongDeque deque) {
        this.deque = deque;
    }

    private static @Nullable Long boxed(Predicate<LongConsumer> source) {
        long[] value = new long[1];
        return source.test(found -> value[0] = found) ? value[0] : null;
    }

    private static Long present(@Nullable Long value) {
        if (value == null) {
            throw new NoSuchElementException("The deque is empty");
        }
        return value;
    }

    private static void requireRoom(boolean added) {
        if (!added) {
            throw new IllegalStateException("The deque's capacity or the engine's budget leaves no room");
        }
    }

    @Override
    public void addFirst(Long value) {
        requireRoom(offerFirst(value));
    }

    @Override
    public void addLast(Long value) {
        requireRoom(offerLast(value));
    }

    @Override
    public boolean offerFirst(Long value) {
        return deque.offerFirst(value);
    }

    @Override
    public boolean offerLast(Long value) {
        return deque.offerLast(value);
    }

    @Override
    public Long removeFirst() {
        return present(pollFirst());
    }

    @Override
    public Long removeLast() {
        return present(pollLast());
    }

    @Override
    public @Nullable Long pollFirst() {
        return boxed(deque::pollFirst);
    }

    @Override
    public @Nullable Long pollLast() {
        return boxed(deque::pollLast);
    }

    @Override
    public Long getFirst() {
        return present(peekFirst());
    }

    @Override
    public Long getLast() {
        return present(peekLast());
    }

    @Override
    public @Nullable Long peekFirst() {
        return boxed(deque::peekFirst);
    }

    @Override
    public @Nullable Long peekLast() {
        return boxed(deque::peekLast);
    }

    @Override
    public boolean offer(Long value) {
        return offerLast(value);
    }

    @Override
    public @Nullable Long poll() {
        return pollFirst();
    }

    @Override
    public @Nullable Long peek() {
        return peekFirst();
    }

    @Override
    public void push(Long value) {
        addFirst(value);
    }

    @Override
    public Long pop() {
        return removeFirst();
    }

    @Override
    public boolean removeFirstOccurrence(Object value) {
        return remove(value);
    }

    @Override
    public boolean removeLastOccurrence(Object value) {
        return remove(value);
    }

    @Override
    public int size() {
        return (int) Math.min(deque.size(), Integer.MAX_VALUE);
    }

    @Override
    public boolean isEmpty() {
        return deque.isEmpty();
    }

    @Override
    public void clear() {
        deque.clear();
    }

    @Override
    public Iterator<Long> iterator() {
        return deque.iterator();
    }

    @Override
    public Iterator<Long> descendingIterator() {
        List<Long> copy = new ArrayList<>(this);
        return Collections.unmodifiableList(copy.reversed()).iterator();
    }

    /** It reports no size, which a stream would hold it to while others write. */
    @Override
    public Spliterator<Long> spliterator() {
        return Spliterators.spliteratorUnknownSize(
                iterator(), Spliterator.ORDERED | Spliterator.NONNULL | Spliterator.CONCURRENT);
    }
}
