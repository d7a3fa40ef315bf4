package io.unheap.lincheck;

import io.unheap.collections.LongSortedMap;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jetbrains.lincheck.datastructures.LongGen;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;

/** A sorted map's operations, for Lincheck. Keys outside 1 to 3, with which a test may shape the map, count as none. */
@Param(name = "key", gen = LongGen.class, conf = "1:3")
@Param(name = "value", gen = LongGen.class, conf = "1:9")
public class SortedMapOperations extends Checked {
    private final LongSortedMap subject = (LongSortedMap) collection;

    @Operation
    public long put(@Param(name = "key") long key, @Param(name = "value") long value) {
        return subject.getAndPut(key, value, -1);
    }

    @Operation
    public long remove(@Param(name = "key") long key) {
        return subject.getAndRemove(key, -1);
    }

    @Operation
    public long get(@Param(name = "key") long key) {
        return subject.getOrDefault(key, -1);
    }

    @Operation
    public long floor(@Param(name = "key") long key) {
        return Math.clamp(subject.floorKeyOrDefault(key, 0), 0, 4);
    }

    @Operation
    public long ceiling(@Param(name = "key") long key) {
        return Math.clamp(subject.ceilingKeyOrDefault(key, 4), 0, 4);
    }

    /** The sequential specification. */
    public static class Model {
        private final NavigableMap<Long, Long> model = new TreeMap<>();

        public long put(long key, long value) {
            return Objects.requireNonNullElse(model.put(key, value), -1L);
        }

        public long remove(long key) {
            return Objects.requireNonNullElse(model.remove(key), -1L);
        }

        public long get(long key) {
            return model.getOrDefault(key, -1L);
        }

        public long floor(long key) {
            return Objects.requireNonNullElse(model.floorKey(key), 0L);
        }

        public long ceiling(long key) {
            return Objects.requireNonNullElse(model.ceilingKey(key), 4L);
        }
    }
}
