package io.unheap.explorer;

import static io.unheap.explorer.Contents.NONE;
import static io.unheap.explorer.Lined.FRONT;

import io.unheap.collections.LongStack;

/** A stack, whose top is the front. */
public final class StackModel implements Model<LongStack> {
    @Override
    public Contents contents(LongStack stack) {
        Contents contents = Contents.of(entries -> {
            for (long value = stack.popOrDefault(NONE); value != NONE; value = stack.popOrDefault(NONE)) {
                entries.accept(0, value);
            }
        });
        for (int i = contents.size() - 1; i >= 0; i--) {
            stack.push(contents.value(i));
        }
        return contents;
    }

    @Override
    public Call next(LongStack stack, Dice dice) {
        if (!Lined.shouldAdd(dice)) {
            return new Call("pop").atomic(() -> stack.popOrDefault(NONE), Lined.take(FRONT));
        }
        long value = dice.value();
        return new Call("push", value).doing(call -> {
            stack.push(value);
            call.saw(1, Lined.add(FRONT, value, Long.MAX_VALUE));
        });
    }
}
