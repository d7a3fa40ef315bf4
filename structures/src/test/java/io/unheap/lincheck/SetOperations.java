package io.unheap.lincheck;

import io.unheap.collections.LongSet;
import java.util.HashSet;
import java.util.Set;
import org.jetbrains.lincheck.datastructures.LongGen;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;

/** A set's operations, for Lincheck. */
@Param(name = "key", gen = LongGen.class, conf = "1:3")
public class SetOperations extends Checked {
    private final LongSet subject = (LongSet) collection;

    @Operation
    public boolean add(@Param(name = "key") long key) {
        return subject.add(key);
    }

    @Operation
    public boolean remove(@Param(name = "key") long key) {
        return subject.remove(key);
    }

    @Operation
    public boolean contains(@Param(name = "key") long key) {
        return subject.contains(key);
    }

    /** The sequential specification. */
    public static class Model {
        private final Set<Long> model = new HashSet<>();

        public boolean add(long key) {
            return model.add(key);
        }

        public boolean remove(long key) {
            return model.remove(key);
        }

        public boolean contains(long key) {
            return model.contains(key);
        }
    }
}
