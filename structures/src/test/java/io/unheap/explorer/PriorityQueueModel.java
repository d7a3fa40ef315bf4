package io.unheap.explorer;

import static io.unheap.explorer.Contents.NONE;

import io.unheap.collections.LongPriorityQueue;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** A priority queue, whose entries are kept in order of priority and then of value. Ties may leave in any order. */
public final class PriorityQueueModel implements Model<LongPriorityQueue> {
    @Override
    public Contents contents(LongPriorityQueue queue) {
        List<long[]> entries = new ArrayList<>();
        boolean more = true;
        while (more) {
            more = queue.poll((priority, value) -> entries.add(new long[] {priority, value}));
        }
        entries.forEach(entry -> queue.offer(entry[0], entry[1]));
        entries.sort(Comparator.comparingLong(entry -> entry[1]));
        return Contents.of(collect -> entries.forEach(entry -> collect.accept(entry[0], entry[1])));
    }

    @Override
    public Call next(LongPriorityQueue queue, Dice dice) {
        if (dice.start().size() > 8 ? dice.oneIn(2) : Lined.shouldAdd(dice)) {
            long priority = dice.key();
            long value = dice.value();
            return new Call("offer", priority, value)
                    .atomic(
                            () -> Call.bit(queue.offer(priority, value)),
                            (now, added) ->
                                    added == 1 ? now.inserting(place(now, priority, value), priority, value) : null);
        }
        return switch (dice.roll(8)) {
            case 0 ->
                new Call("peekPriority")
                        .atomic(
                                () -> queue.peekPriorityOrDefault(NONE),
                                (now, found) -> found == now.key(0) ? now : null);
            case 1 ->
                new Call("peek")
                        .atomic(() -> queue.peekOrDefault(NONE), (now, found) -> isFirst(now, found) ? now : null);
            default ->
                new Call("poll")
                        .atomic(
                                () -> queue.pollOrDefault(NONE),
                                (now, found) ->
                                        isFirst(now, found) ? now.without(place(now, now.key(0), found)) : null);
        };
    }

    private static boolean isFirst(Contents now, long value) {
        int index = place(now, now.key(0), value);
        return now.key(index) == now.key(0) && now.value(index) == value;
    }

    private static int place(Contents now, long priority, long value) {
        int index = now.ceiling(priority);
        while (index < now.size() && now.key(index) == priority && now.value(index) < value) {
            index++;
        }
        return index;
    }
}
