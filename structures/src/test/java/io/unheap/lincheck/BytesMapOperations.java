package io.unheap.lincheck;

import io.unheap.collections.BytesMap;
import org.jetbrains.lincheck.datastructures.LongGen;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;

/** A map of bytes with the operations of {@link MapOperations}, for Lincheck. Each number is one byte. */
@Param(name = "key", gen = LongGen.class, conf = "1:3")
@Param(name = "value", gen = LongGen.class, conf = "1:9")
public class BytesMapOperations extends Checked {
    private final BytesMap subject = (BytesMap) collection;

    private static byte[] bytes(long number) {
        return new byte[] {(byte) number};
    }

    @Operation
    public long add(@Param(name = "key") long key, @Param(name = "value") long value) {
        long[] sum = new long[1];
        subject.compute(bytes(key), current -> {
            sum[0] = value + (current == null ? 0 : current.getByte(0));
            return bytes(sum[0]);
        });
        return sum[0];
    }

    @Operation
    public long remove(@Param(name = "key") long key) {
        long value;
        do {
            value = get(key);
        } while (value != -1 && !subject.remove(bytes(key), bytes(value)));
        return value;
    }

    @Operation
    public long get(@Param(name = "key") long key) {
        long[] value = {-1};
        subject.read(bytes(key), view -> value[0] = view.getByte(0));
        return value[0];
    }
}
