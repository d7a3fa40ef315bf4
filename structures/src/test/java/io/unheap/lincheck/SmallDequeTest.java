package io.unheap.lincheck;

import io.unheap.DequeAlgorithm;
import io.unheap.collections.Option;
import io.unheap.collections.Options;
import io.unheap.reclaim.Scheme;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The array deque where the shared suite does not take it: full, wrapped around, and linear. */
@Tag("deep")
class SmallDequeTest {
    private static final int CAPACITY = 2;

    @Test
    void aFullCircleIsLinearizable() {
        check(Circle.class, false);
    }

    @Test
    void aFullLineIsLinearizable() {
        check(Line.class, true);
    }

    private static void check(Class<?> model, boolean linear) {
        Options options = Options.of(Option.SIZE_HINT, (long) CAPACITY).with(Option.LINEAR, linear);
        Checked.check(
                Checked.nonBlockingOptions(model).actorsBefore(4).actorsPerThread(3),
                DequeOperations.class,
                Scheme.TAGGED_FREELIST,
                rig -> rig.create(DequeAlgorithm.OBSTRUCTION_FREE, options));
    }

    /** Full at its capacity. */
    public static class Circle extends DequeOperations.Model {
        private int size;

        @Override
        public boolean offer(boolean first, long value) {
            if (size == CAPACITY) {
                return false;
            }
            size++;
            return super.offer(first, value);
        }

        @Override
        public long poll(boolean first) {
            size = Math.max(0, size - 1);
            return super.poll(first);
        }
    }

    /** Full at each edge. */
    public static class Line extends DequeOperations.Model {
        private final int[] room = {CAPACITY / 2, CAPACITY / 2};

        @Override
        public boolean offer(boolean first, long value) {
            if (room[first ? 0 : 1] == 0) {
                return false;
            }
            room[first ? 0 : 1]--;
            return super.offer(first, value);
        }

        @Override
        public long poll(boolean first) {
            room[first ? 0 : 1] += room[0] + room[1] < CAPACITY ? 1 : 0;
            return super.poll(first);
        }
    }
}
