package io.unheap.lincheck;

import io.unheap.collections.LongStack;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import org.jetbrains.lincheck.datastructures.LongGen;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;

/** A stack's operations, for Lincheck. */
@Param(name = "value", gen = LongGen.class, conf = "1:9")
public class StackOperations extends Checked {
    private final LongStack subject = (LongStack) collection;

    @Operation
    public void push(@Param(name = "value") long value) {
        subject.push(value);
    }

    @Operation
    public long pop() {
        return subject.popOrDefault(-1);
    }

    /** The sequential specification. */
    public static class Model {
        private final Deque<Long> model = new ArrayDeque<>();

        public void push(long value) {
            model.push(value);
        }

        public long pop() {
            return Objects.requireNonNullElse(model.poll(), -1L);
        }
    }
}
