package io.unheap.lincheck;

import io.unheap.collections.LongBytesMap;
import org.jetbrains.lincheck.datastructures.LongGen;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;

/** A map of records with the operations of {@link MapOperations}, for Lincheck. Each record is one number. */
@Param(name = "key", gen = LongGen.class, conf = "1:3")
@Param(name = "value", gen = LongGen.class, conf = "1:9")
public class LongBytesMapOperations extends Checked {
    private final LongBytesMap subject = (LongBytesMap) collection;

    @Operation
    public long add(@Param(name = "key") long key, @Param(name = "value") long value) {
        long[] sum = new long[1];
        while (!subject.update(key, view -> {
            sum[0] = view.getLong(0) + value;
            view.putLong(0, sum[0]);
        })) {
            if (subject.putIfAbsent(key, Long.BYTES, view -> view.putLong(0, value))) {
                return value;
            }
        }
        return sum[0];
    }

    @Operation
    public long remove(@Param(name = "key") long key) {
        long[] value = {-1};
        subject.remove(key, view -> value[0] = view.getLong(0));
        return value[0];
    }

    @Operation
    public long get(@Param(name = "key") long key) {
        long[] value = {-1};
        subject.read(key, view -> value[0] = view.getLong(0));
        return value[0];
    }
}
