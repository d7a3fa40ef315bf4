package io.unheap.lincheck;

import io.unheap.collections.LongQueue;
import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Queue;
import org.jetbrains.lincheck.datastructures.LongGen;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;

/** A queue's operations, for Lincheck. */
@Param(name = "value", gen = LongGen.class, conf = "1:9")
public class QueueOperations extends Checked {
    private final LongQueue subject = (LongQueue) collection;

    @Operation
    public boolean offer(@Param(name = "value") long value) {
        return subject.offer(value);
    }

    @Operation
    public long poll() {
        return subject.pollOrDefault(-1);
    }

    @Operation
    public long peek() {
        return subject.peekOrDefault(-1);
    }

    /** The sequential specification. */
    public static class Model {
        private final Queue<Long> model = new ArrayDeque<>();

        public boolean offer(long value) {
            return model.offer(value);
        }

        public long poll() {
            return Objects.requireNonNullElse(model.poll(), -1L);
        }

        public long peek() {
            return Objects.requireNonNullElse(model.peek(), -1L);
        }
    }
}
