package io.unheap.explorer;

import io.unheap.collections.QueueShape;

/** Which end of a queue a thread may use. Thread 0 is a lone producer, and thread 1 a lone consumer. */
final class Roles {
    private Roles() {}

    static boolean mayProduce(QueueShape shape, Dice dice) {
        return shape.hasManyProducers() || dice.thread() == 0;
    }

    static boolean mayConsume(QueueShape shape, Dice dice) {
        return shape.hasManyConsumers() || dice.thread() == 1;
    }

    /** Returns whether the next call is a producer's. If not, it is a consumer's if the thread may be one. */
    static boolean produces(QueueShape shape, Dice dice) {
        return mayProduce(shape, dice) && (!mayConsume(shape, dice) || Lined.shouldAdd(dice));
    }
}
