package io.unheap.lincheck;

import io.unheap.collections.SortedBytesMap;
import org.jetbrains.lincheck.datastructures.LongGen;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;
import org.jspecify.annotations.Nullable;

/** A sorted map of bytes with the operations of {@link SortedMapOperations}, for Lincheck. Each number is one byte. */
@Param(name = "key", gen = LongGen.class, conf = "1:3")
@Param(name = "value", gen = LongGen.class, conf = "1:9")
public class SortedBytesMapOperations extends Checked {
    private static final int BIAS = 64;

    private final SortedBytesMap subject = (SortedBytesMap) collection;

    static byte[] bytes(long number) {
        return new byte[] {(byte) (number + BIAS)};
    }

    private static long number(byte @Nullable [] bytes) {
        return bytes == null ? -1 : bytes[0] - BIAS;
    }

    @Operation
    public long put(@Param(name = "key") long key, @Param(name = "value") long value) {
        return number(subject.getAndPut(bytes(key), bytes(value)));
    }

    @Operation
    public long remove(@Param(name = "key") long key) {
        return number(subject.getAndRemove(bytes(key)));
    }

    @Operation
    public long get(@Param(name = "key") long key) {
        return number(subject.get(bytes(key)));
    }

    @Operation
    public long floor(@Param(name = "key") long key) {
        long[] found = {0};
        subject.floor(bytes(key), (floor, value) -> found[0] = number(floor.toByteArray()));
        return Math.clamp(found[0], 0, 4);
    }

    @Operation
    public long ceiling(@Param(name = "key") long key) {
        long[] found = {4};
        subject.ceiling(bytes(key), (ceiling, value) -> found[0] = number(ceiling.toByteArray()));
        return Math.clamp(found[0], 0, 4);
    }
}
