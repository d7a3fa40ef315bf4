package io.unheap.ordered;

import io.unheap.collections.NativeCollection;
import io.unheap.testing.Frozen;
import io.unheap.testing.Pair;
import io.unheap.testing.Rig;
import java.util.function.Function;

/** Runs one operation over and over on fresh collections, pausing it one word access later each time. */
final class Pauses {
    private Pauses() {}

    /** An operation, what another thread does during its pause, and the check of the outcome. */
    record Schedule(Runnable paused, Runnable meanwhile, Runnable check) {}

    /** Tries every pause. Each run has an engine that frees nodes as early as it can, and ends with a leak audit. */
    static <C extends NativeCollection> void atEveryStep(
            Pair pair, long seed, Class<C> type, Function<C, Schedule> setUp) {
        boolean inside = true;
        for (int steps = 0; inside; steps++) {
            try (Rig rig = new Rig(
                    Rig.settings(pair.scheme()).maxBytes(1 << 20).retireBatch(1).seed(seed))) {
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
