package io.unheap.lincheck;

import io.unheap.collections.LongMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jetbrains.lincheck.datastructures.LongGen;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;

/** A map's operations, for Lincheck. */
@Param(name = "key", gen = LongGen.class, conf = "1:3")
@Param(name = "value", gen = LongGen.class, conf = "1:9")
public class MapOperations extends Checked {
    private final LongMap subject = (LongMap) collection;

    @Operation
    public long put(@Param(name = "key") long key, @Param(name = "value") long value) {
        return subject.getAndPut(key, value, -1);
    }

    @Operation
    public long add(@Param(name = "key") long key, @Param(name = "value") long value) {
        return subject.addAndGet(key, value);
    }

    @Operation
    public long remove(@Param(name = "key") long key) {
        return subject.getAndRemove(key, -1);
    }

    @Operation
    public long get(@Param(name = "key") long key) {
        return subject.getOrDefault(key, -1);
    }

    /** The sequential specification. */
    public static class Model {
        private final Map<Long, Long> model = new HashMap<>();

        public long put(long key, long value) {
            return Objects.requireNonNullElse(model.put(key, value), -1L);
        }

        public long add(long key, long value) {
            return model.merge(key, value, Long::sum);
        }

        public long remove(long key) {
            return Objects.requireNonNullElse(model.remove(key), -1L);
        }

        public long get(long key) {
            return model.getOrDefault(key, -1L);
        }
    }
}
