package io.unheap.explorer;

import static io.unheap.explorer.Contents.NONE;

import io.unheap.collections.LongDeque;

/** A deque that refuses an offer exactly when it holds {@code capacity} values. */
public record DequeModel(long capacity) implements Model<LongDeque> {
    @Override
    public Contents contents(LongDeque deque) {
        return Lined.contents(deque.iterator());
    }

    @Override
    public Call next(LongDeque deque, Dice dice) {
        boolean front = dice.oneIn(2);
        if (Lined.shouldAdd(dice)) {
            long value = dice.value();
            return new Call(front ? "offerFirst" : "offerLast", value)
                    .atomic(
                            () -> Call.bit(front ? deque.offerFirst(value) : deque.offerLast(value)),
                            Lined.add(front, value, capacity));
        }
        if (dice.oneIn(4)) {
            return new Call(front ? "peekFirst" : "peekLast")
                    .atomic(
                            () -> front ? deque.peekFirstOrDefault(NONE) : deque.peekLastOrDefault(NONE),
                            Lined.peek(front));
        }
        return new Call(front ? "pollFirst" : "pollLast")
                .atomic(
                        () -> front ? deque.pollFirstOrDefault(NONE) : deque.pollLastOrDefault(NONE),
                        Lined.take(front));
    }
}
