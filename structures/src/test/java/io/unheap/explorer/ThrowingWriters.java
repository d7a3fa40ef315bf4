package io.unheap.explorer;

import io.unheap.collections.BytesQueue;
import java.util.concurrent.CancellationException;

/** A queue of messages with room to spare, some of whose writers throw: at once, or after an offer of their own. */
final class ThrowingWriters implements Model<BytesQueue> {
    private final BytesQueueModel ordinary = BytesQueueModel.counting(8, Long.MAX_VALUE);

    @Override
    public Contents contents(BytesQueue queue) {
        return ordinary.contents(queue);
    }

    @Override
    public Call next(BytesQueue queue, Dice dice) {
        if (dice.oneIn(2)) {
            return ordinary.next(queue, dice);
        }
        boolean nests = dice.oneIn(2);
        long value = dice.value();
        return new Call(nests ? "offer that offers and throws" : "offer that throws", value).doing(call -> {
            try {
                queue.offer(Long.BYTES, view -> {
                    if (nests) {
                        boolean added = queue.offer(Payload.bytes(value, Payload.length(value, 8)));
                        call.saw(Call.bit(added), Lined.add(Lined.BACK, value, Long.MAX_VALUE));
                    }
                    throw new CancellationException();
                });
            } catch (CancellationException expected) {
                return;
            }
            throw new AssertionError("The writer's exception was lost");
        });
    }
}
