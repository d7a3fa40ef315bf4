package io.unheap.explorer;

import io.unheap.Algorithm;
import io.unheap.collections.LongDeque;
import io.unheap.collections.LongMap;
import io.unheap.collections.LongPriorityQueue;
import io.unheap.collections.LongQueue;
import io.unheap.collections.LongSet;
import io.unheap.collections.LongStack;
import io.unheap.collections.NativeCollection;
import io.unheap.collections.Option;
import io.unheap.collections.Options;
import io.unheap.collections.Progress;
import io.unheap.reclaim.Scheme;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.extension.ExtendWith;

/** Every algorithm under every scheme that is safe for it, from empty. */
@ExtendWith(Sandboxed.class)
class EveryPairTest {
    /** Small enough for a fixed table's keys to collide, and for a deque to fill and wrap around. */
    private static final long CAPACITY = 8;

    @TestFactory
    Stream<DynamicTest> keepsItsPromises() {
        return Algorithm.all().stream()
                .flatMap(algorithm -> algorithm.schemes().stream()
                        .flatMap(scheme -> subject(algorithm, scheme).test(scheme, Subject.HISTORIES)));
    }

    static Subject<?> subject(Algorithm algorithm, Scheme scheme) {
        Subject<?> subject = switch (algorithm.kind()) {
            case "set" -> subject(algorithm, LongSet.class, new SetModel());
            case "map", "sorted-map" -> subject(algorithm, LongMap.class, new MapModel());
            case "queue" -> subject(algorithm, LongQueue.class, QueueModel.UNBOUNDED);
            case "priority-queue" -> subject(algorithm, LongPriorityQueue.class, new PriorityQueueModel());
            case "stack" -> subject(algorithm, LongStack.class, new StackModel());
            case "deque" -> subject(algorithm, LongDeque.class, new DequeModel(CAPACITY));
            default -> throw new IllegalArgumentException("No model for the kind " + algorithm.kind());
        };
        return algorithm.progress(scheme) == Progress.BLOCKING
                ? subject.blocking(algorithm.hasWaitFreeReads(scheme))
                : subject;
    }

    private static <C extends NativeCollection> Subject<C> subject(Algorithm algorithm, Class<C> type, Model<C> model) {
        Options options = algorithm.isFixedSize() ? Options.of(Option.SIZE_HINT, CAPACITY) : Options.DEFAULTS;
        return new Subject<>(algorithm.kind() + ":" + algorithm.id(), model, (engine, dice) -> {
            switch (dice.roll(4)) {
                case 0 -> dice.useKeys(1, 2);
                case 1 -> dice.useKeys(Long.MIN_VALUE, 0, 1, Long.MAX_VALUE);
                default -> dice.useKeys(1, 2, 3);
            }
            return type.cast(engine.newCollection(algorithm, options));
        });
    }
}
