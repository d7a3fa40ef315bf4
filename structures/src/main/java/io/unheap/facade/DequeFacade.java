package io.unheap.facade;

import io.unheap.algorithm.DequeCore;
import io.unheap.algorithm.DequeCore.End;
import io.unheap.collections.LongDeque;
import java.util.PrimitiveIterator;
import java.util.function.LongConsumer;

/** Any deque algorithm as a {@link LongDeque}. */
public final class DequeFacade extends ElementFacade<DequeCore> implements LongDeque {
    private static final Adder<DequeCore> PUSH_FIRST =
            (deque, guard, unused, value) -> deque.push(guard, End.FIRST, value);
    private static final Adder<DequeCore> PUSH_LAST =
            (deque, guard, unused, value) -> deque.push(guard, End.LAST, value);
    private static final Finder<DequeCore> POP_FIRST = (deque, guard) -> deque.pop(guard, End.FIRST);
    private static final Finder<DequeCore> POP_LAST = (deque, guard) -> deque.pop(guard, End.LAST);
    private static final Finder<DequeCore> PEEK_FIRST = (deque, guard) -> deque.peek(guard, End.FIRST);
    private static final Finder<DequeCore> PEEK_LAST = (deque, guard) -> deque.peek(guard, End.LAST);

    /** Wraps a built core. */
    public DequeFacade(Instance<DequeCore> instance) {
        super(instance);
    }

    @Override
    public void addFirst(long value) {
        addOrThrow(PUSH_FIRST, value);
    }

    @Override
    public void addLast(long value) {
        addOrThrow(PUSH_LAST, value);
    }

    private void addOrThrow(Adder<DequeCore> push, long value) {
        if (!add(push, 0, value, true)) {
            throw core.full();
        }
    }

    @Override
    public boolean offerFirst(long value) {
        return add(PUSH_FIRST, 0, value, false);
    }

    @Override
    public boolean offerLast(long value) {
        return add(PUSH_LAST, 0, value, false);
    }

    @Override
    public long pollFirstOrDefault(long fallback) {
        return valueOrDefault(POP_FIRST, fallback);
    }

    @Override
    public long pollLastOrDefault(long fallback) {
        return valueOrDefault(POP_LAST, fallback);
    }

    @Override
    public long peekFirstOrDefault(long fallback) {
        return valueOrDefault(PEEK_FIRST, fallback);
    }

    @Override
    public long peekLastOrDefault(long fallback) {
        return valueOrDefault(PEEK_LAST, fallback);
    }

    @Override
    public boolean pollFirst(LongConsumer action) {
        return passValue(POP_FIRST, action);
    }

    @Override
    public boolean pollLast(LongConsumer action) {
        return passValue(POP_LAST, action);
    }

    @Override
    public boolean peekFirst(LongConsumer action) {
        return passValue(PEEK_FIRST, action);
    }

    @Override
    public boolean peekLast(LongConsumer action) {
        return passValue(PEEK_LAST, action);
    }

    @Override
    public boolean isEmpty() {
        return !finds(PEEK_FIRST);
    }

    @Override
    public void clear() {
        removeAll(POP_FIRST);
    }

    @Override
    public PrimitiveIterator.OfLong iterator() {
        return new BatchCursor(gate, core).keys(null);
    }
}
