package io.unheap.lincheck;

import io.unheap.collections.LongPriorityQueue;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jetbrains.lincheck.datastructures.LongGen;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;

/** A priority queue's operations, for Lincheck. Each value is its priority, so the order of ties does not show. */
@Param(name = "priority", gen = LongGen.class, conf = "1:4")
public class PriorityQueueOperations extends Checked {
    /** An entry of this priority or above, with which a test may shape the queue, counts as none. */
    public static final long FILLER = 5;

    private final LongPriorityQueue subject = (LongPriorityQueue) collection;

    @Operation
    public boolean offer(@Param(name = "priority") long priority) {
        return subject.offer(priority, priority);
    }

    @Operation
    public long poll() {
        return Math.min(subject.pollOrDefault(FILLER), FILLER);
    }

    @Operation
    public long peek() {
        return Math.min(subject.peekPriorityOrDefault(FILLER), FILLER);
    }

    /** The sequential specification. */
    public static class Model {
        private final Queue<Long> model = new PriorityQueue<>();

        public boolean offer(long priority) {
            return model.offer(priority);
        }

        public long poll() {
            return Objects.requireNonNullElse(model.poll(), FILLER);
        }

        public long peek() {
            return Objects.requireNonNullElse(model.peek(), FILLER);
        }
    }
}
