package io.unheap.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.collections.LongMap;
import io.unheap.collections.LongQueue;
import io.unheap.collections.LongSet;
import io.unheap.reclaim.FenceMode;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Pair;
import io.unheap.testing.Rig;
import io.unheap.testing.RingPair;
import io.unheap.testing.Subject;
import io.unheap.testing.Threads;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.LongConsumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every pair under contention, with tiny retire batches: nothing is lost, duplicated or used after it is freed. */
class ContentionTest {
    private static final int THREADS = 4;
    private static final int OPERATIONS = Pair.DEEP ? 40_000 : 4_000;
    private static final int KEYS = 96;

    static List<Pair> keyed() {
        return Pair.of("set", "map", "sorted-map");
    }

    static List<Pair> unkeyed() {
        return Pair.all().stream().filter(pair -> !keyed().contains(pair)).toList();
    }

    private static Rig rig(Pair pair) {
        return rig(pair.toString(), pair.scheme());
    }

    /** Half of the pairs get each fence mode; the deep profile swaps the halves. */
    private static Rig rig(String name, Scheme scheme) {
        boolean full = (name.hashCode() & 1) == (Pair.DEEP ? 0 : 1);
        return new Rig(Rig.settings(scheme).fenceMode(full ? FenceMode.FULL : FenceMode.ASYMMETRIC));
    }

    @ParameterizedTest(allowZeroInvocations = true)
    @MethodSource("keyed")
    void eachKeysInsertionsAndRemovalsBalance(Pair pair) {
        try (Rig rig = rig(pair)) {
            Subject subject = Subject.of(rig.create(pair.algorithm(), 2 * KEYS));
            long permanent = KEYS / 2;
            assertTrue(subject.put(permanent));
            AtomicLongArray balance = new AtomicLongArray(KEYS);
            balance.set((int) permanent, 1);
            Threads.runAll(THREADS, thread -> {
                SplittableRandom random = new SplittableRandom(thread);
                for (int i = 0; i < OPERATIONS; i++) {
                    int key = random.nextInt(KEYS);
                    // Tides of insertions and of removals make tables resize and trees split and merge.
                    boolean insert = random.nextInt(10) < (i / 250 % 2 == 0 ? 9 : 1);
                    if (key == permanent) {
                        assertThat(keysOf(subject)).contains(permanent);
                    } else if (insert) {
                        balance.addAndGet(key, subject.putter().test(key) ? 1 : 0);
                    } else {
                        long taken = subject.take(key);
                        assertTrue(taken == key || taken == Subject.NOTHING);
                        balance.addAndGet(key, taken == key ? -1 : 0);
                    }
                }
            });
            Set<Long> left = keysOf(subject);
            for (int key = 0; key < KEYS; key++) {
                assertEquals(left.contains((long) key) ? 1 : 0, balance.get(key), "key " + key);
            }
            assertEquals(left.size(), subject.collection().size());
        }
    }

    private static Set<Long> keysOf(Subject subject) {
        Set<Long> keys = new HashSet<>();
        if (subject.collection() instanceof LongMap map) {
            map.forEach((key, value) -> assertTrue(key == value && keys.add(key), "an entry is torn or repeated"));
        } else {
            ((LongSet) subject.collection()).forEach(key -> assertTrue(keys.add(key), "a key is repeated"));
        }
        return keys;
    }

    static List<Pair> maps() {
        return Pair.of("map", "sorted-map");
    }

    @ParameterizedTest(allowZeroInvocations = true)
    @MethodSource("maps")
    void noIncrementIsLostToARacingRemove(Pair pair) {
        try (Rig rig = rig(pair)) {
            LongMap map = (LongMap) rig.create(pair.algorithm(), 2 * KEYS);
            long[] harvested = new long[THREADS];
            Threads.runAll(THREADS, thread -> {
                SplittableRandom random = new SplittableRandom(thread);
                for (int i = 0; i < OPERATIONS; i++) {
                    assertTrue(map.addAndGet(random.nextInt(16), 1) > 0);
                    harvested[thread] += i % 4 == 0 ? map.getAndRemove(random.nextInt(16), 0) : 0;
                }
            });
            map.forEach((key, value) -> harvested[0] += value);
            assertEquals((long) THREADS * OPERATIONS, Arrays.stream(harvested).sum());
        }
    }

    @ParameterizedTest(allowZeroInvocations = true)
    @MethodSource("unkeyed")
    void eachValueComesOutOnce(Pair pair) {
        try (Rig rig = rig(pair)) {
            Subject subject = Subject.of(rig.create(pair.algorithm(), (long) THREADS * OPERATIONS));
            AtomicLongArray seen = new AtomicLongArray(THREADS * OPERATIONS);
            Threads.runAll(THREADS, thread -> {
                SplittableRandom random = new SplittableRandom(thread);
                long[] latest = new long[THREADS];
                for (int sent = 0; sent < OPERATIONS; ) {
                    if (random.nextBoolean()) {
                        assertTrue(subject.put((long) thread * OPERATIONS + sent++));
                    } else if (subject.collection() instanceof LongQueue queue && random.nextInt(200) == 0) {
                        queue.iterator().forEachRemaining(inProducersOrder(new long[THREADS]));
                    } else {
                        long value = subject.take(0);
                        if (value != Subject.NOTHING) {
                            seen.incrementAndGet((int) value);
                            if (subject.collection() instanceof LongQueue) {
                                inProducersOrder(latest).accept(value);
                            }
                        }
                    }
                }
            });
            for (long value; (value = subject.take(0)) != Subject.NOTHING; ) {
                seen.incrementAndGet((int) value);
            }
            for (int value = 0; value < seen.length(); value++) {
                assertEquals(1, seen.get(value));
            }
        }
    }

    static List<RingPair> rings() {
        return RingPair.all();
    }

    /** Each end has as many threads as the shape allows, and the ring is small, so that it is often full and wraps. */
    @ParameterizedTest(allowZeroInvocations = true)
    @MethodSource("rings")
    @SuppressWarnings("ThreadPriorityCheck") // there may be more threads than cores
    void eachValueComesOutOfARingOnceAndInOrder(RingPair pair) {
        try (Rig rig = rig(pair.toString(), pair.scheme())) {
            long capacity = (pair.toString().hashCode() & 2) == 0 ? 300 : 37;
            Subject subject = Subject.of(rig.own(pair.create(rig.engine, capacity)));
            int producers = pair.ring().shape().hasManyProducers() ? 2 : 1;
            int consumers = pair.ring().shape().hasManyConsumers() ? 2 : 1;
            AtomicLongArray seen = new AtomicLongArray(producers * OPERATIONS);
            AtomicLong left = new AtomicLong(seen.length());
            Threads.runAll(producers + consumers, thread -> {
                LongConsumer ordered = inProducersOrder(new long[producers]);
                for (int sent = 0; thread < producers ? sent < OPERATIONS : left.get() > 0; ) {
                    long value = thread < producers ? Subject.NOTHING : subject.take(0);
                    if (value != Subject.NOTHING) {
                        ordered.accept(value);
                        assertEquals(1, seen.incrementAndGet((int) value));
                        left.decrementAndGet();
                    } else if (thread < producers && subject.put((long) thread * OPERATIONS + sent)) {
                        if (++sent % 200 == 0 && subject.collection() instanceof LongQueue queue) {
                            queue.iterator().forEachRemaining(inProducersOrder(new long[producers]));
                        }
                    } else {
                        Thread.yield();
                    }
                }
            });
            assertTrue(subject.collection().isEmpty());
        }
    }

    private static LongConsumer inProducersOrder(long[] next) {
        return value -> {
            assertTrue(value >= next[(int) (value / OPERATIONS)], "a producer's values are out of order");
            next[(int) (value / OPERATIONS)] = value + 1;
        };
    }
}
