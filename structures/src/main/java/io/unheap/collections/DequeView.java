package io.unheap.collections;

import java.util.AbstractQueue;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Spliterator;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A {@link LongDeque} as a {@link Deque}, in either direction. */
final class DequeView extends AbstractQueue<Long> implements Deque<Long> {
    private final LongDeque deque;
    private final boolean reversed;

    DequeView(LongDeque deque) {
        this(deque, false);
    }

    private DequeView(LongDeque deque, boolean reversed) {
        this.deque = deque;
        this.reversed = reversed;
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
        return reversed ? deque.offerLast(value) : deque.offerFirst(value);
    }

    @Override
    public boolean offerLast(Long value) {
        return reversed ? deque.offerFirst(value) : deque.offerLast(value);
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
        return boxed(reversed ? deque::pollLast : deque::pollFirst);
    }

    @Override
    public @Nullable Long pollLast() {
        return boxed(reversed ? deque::pollFirst : deque::pollLast);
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
        return boxed(reversed ? deque::peekLast : deque::peekFirst);
    }

    @Override
    public @Nullable Long peekLast() {
        return boxed(reversed ? deque::peekFirst : deque::peekLast);
    }

    @Override
    public boolean add(Long value) {
        addLast(value);
        return true;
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
        return ConcurrentView.saturated(deque.size());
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
        return reversed ? backwards() : deque.iterator();
    }

    @Override
    public Iterator<Long> descendingIterator() {
        return reversed ? deque.iterator() : backwards();
    }

    private Iterator<Long> backwards() {
        List<Long> copy = new ArrayList<>();
        deque.iterator().forEachRemaining((long value) -> copy.add(value));
        return Collections.unmodifiableList(copy.reversed()).iterator();
    }

    /** The inherited view promises a stream its size, which fails while others write. */
    @Override
    public Deque<Long> reversed() {
        return new DequeView(deque, !reversed);
    }

    @Override
    public Spliterator<Long> spliterator() {
        return new ViewSpliterator<>(this, Spliterator.ORDERED);
    }
}
