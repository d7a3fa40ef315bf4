package io.unheap.lincheck;

import io.unheap.collections.LongMap;
import java.util.HashMap;
import java.util.Map;
import org.jetbrains.lincheck.datastructures.LongGen;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;

/** The operations for which the default map has paths of its own, for Lincheck. */
@Param(name = "key", gen = LongGen.class, conf = "1:3")
@Param(name = "value", gen = LongGen.class, conf = "1:9")
public class ShortcutOperations extends Checked {
    private final LongMap subject = (LongMap) collection;

    @Operation
    public boolean put(@Param(name = "key") long key, @Param(name = "value") long value) {
        return subject.put(key, value);
    }

    @Operation
    public boolean remove(@Param(name = "key") long key) {
        return subject.remove(key);
    }

    @Operation
    public boolean contains(@Param(name = "key") long key) {
        return subject.containsKey(key);
    }

    @Operation
    public long get(@Param(name = "key") long key) {
        return subject.getOrDefault(key, -1);
    }

    /** The sequential specification. */
    public static class Model {
        private final Map<Long, Long> model = new HashMap<>();

        public boolean put(long key, long value) {
            return model.put(key, value) == null;
        }

        public boolean remove(long key) {
            return model.remove(key) != null;
        }

        public boolean contains(long key) {
            return model.containsKey(key);
        }

        public long get(long key) {
            return model.getOrDefault(key, -1L);
        }
    }
}
