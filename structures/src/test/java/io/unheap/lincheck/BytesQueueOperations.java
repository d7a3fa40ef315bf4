package io.unheap.lincheck;

import io.unheap.collections.BytesQueue;
import org.jetbrains.lincheck.datastructures.LongGen;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;

/** A queue of messages with the operations of {@link QueueOperations}, for Lincheck. Two or three fill a segment. */
@Param(name = "value", gen = LongGen.class, conf = "1:9")
public class BytesQueueOperations extends Checked {
    private final BytesQueue subject = (BytesQueue) collection;

    @Operation
    public boolean offer(@Param(name = "value") long value) {
        return subject.offer(8_000 + 1_000 * (int) value, view -> view.putLong(view.length() - 8, value));
    }

    @Operation
    public long poll() {
        long[] value = {-1};
        subject.poll(view -> value[0] = view.getLong(view.length() - 8));
        return value[0];
    }
}
