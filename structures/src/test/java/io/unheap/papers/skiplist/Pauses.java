package io.unheap.papers.skiplist;

import io.unheap.SortedMapAlgorithm;
import io.unheap.collections.LongSortedMap;
import io.unheap.collections.NativeCollection;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Frozen;
import io.unheap.testing.Pair;
import io.unheap.testing.Rig;
import io.unheap.testing.Threads;
import java.util.List;
import java.util.function.Function;
import java.util.stream.LongStream;

/** Runs one operation over and over on fresh collections, pausing it one word access later each time. */
final class Pauses {
    private Pauses() {}

    /** Returns whether, under a seed, the paused thread's first tower has three or four levels. */
    private static boolean drawsATallTower(long seed) {
        try (Rig rig = rig(Scheme.EPOCH, seed)) {
            LongSortedMap map = rig.own(rig.engine.newSortedMap(SortedMapAlgorithm.LOCK_FREE_SKIP_LIST));
            long before = rig.engine.stats().liveBytes();
            Threads.runAll(1, thread -> map.put(0, 0));
            return rig.engine.stats().liveBytes() - before == Towers.link(0, 4);
        }
    }

    private static Rig rig(Scheme scheme, long seed) {
        return new Rig(Rig.settings(scheme).maxBytes(1 << 20).retireBatch(1).seed(seed));
    }

    /** Returns a kind's pairs: outside the deep profile, only under the two schemes that need every validation. */
    static List<Pair> pairs(String kind) {
        List<Scheme> strictest = List.of(Scheme.HAZARD_POINTERS, Scheme.TAGGED_FREELIST);
        return Pair.of(kind).stream()
                .filter(pair -> Pair.DEEP || strictest.contains(pair.scheme()))
                .toList();
    }

    /** An operation, what another thread does during its pause, and the check of the outcome. */
    record Schedule(Runnable paused, Runnable meanwhile, Runnable check) {}

    /** Tries every pause. Each run has an engine that frees nodes as early as it can, and ends with a leak audit. */
    static <C extends NativeCollection> void atEveryStep(Pair pair, Class<C> type, Function<C, Schedule> setUp) {
        long seed = LongStream.range(0, 200)
                .filter(Pauses::drawsATallTower)
                .findFirst()
                .orElseThrow();
        boolean inside = true;
        for (int steps = 0; inside; steps++) {
            try (Rig rig = rig(pair.scheme(), seed)) {
                Schedule schedule = setUp.apply(type.cast(rig.create(pair.algorithm(), 0)));
                try (Frozen frozen = new Frozen(steps, schedule.paused())) {
                    inside = frozen.isInside();
                    schedule.meanwhile().run();
                }
                schedule.check().run();
            } catch (AssertionError | RuntimeException e) {
                throw new AssertionError(pair + ", paused after " + steps + " accesses: " + e, e);
            }
        }
    }
}
