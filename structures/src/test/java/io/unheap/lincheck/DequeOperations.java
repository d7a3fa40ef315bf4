package io.unheap.lincheck;

import io.unheap.collections.LongDeque;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import org.jetbrains.lincheck.datastructures.LongGen;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;

/** A deque's operations, for Lincheck. */
@Param(name = "value", gen = LongGen.class, conf = "1:9")
public class DequeOperations extends Checked {
    private final LongDeque subject = (LongDeque) collection;

    @Operation
    public boolean offer(boolean first, @Param(name = "value") long value) {
        return first ? subject.offerFirst(value) : subject.offerLast(value);
    }

    @Operation
    public long poll(boolean first) {
        return first ? subject.pollFirstOrDefault(-1) : subject.pollLastOrDefault(-1);
    }

    @Operation
    public long peek(boolean first) {
        return first ? subject.peekFirstOrDefault(-1) : subject.peekLastOrDefault(-1);
    }

    /** The sequential specification. */
    public static class Model {
        private final Deque<Long> model = new ArrayDeque<>();

        public boolean offer(boolean first, long value) {
            return first ? model.offerFirst(value) : model.offerLast(value);
        }

        public long poll(boolean first) {
            return Objects.requireNonNullElse(first ? model.pollFirst() : model.pollLast(), -1L);
        }

        public long peek(boolean first) {
            return Objects.requireNonNullElse(first ? model.peekFirst() : model.peekLast(), -1L);
        }
    }
}
