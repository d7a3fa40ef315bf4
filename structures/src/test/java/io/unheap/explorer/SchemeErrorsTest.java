package io.unheap.explorer;

import static io.unheap.memory.Pointers.NULL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.memory.Words;
import io.unheap.reclaim.Domain;
import io.unheap.reclaim.Gate;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Scheme;
import io.unheap.reclaim.Shape;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** An {@code Error} at each step in turn of the gates, schemes, sweeps and closings. It may leak, and no more. */
@ExtendWith(Sandboxed.class)
class SchemeErrorsTest {
    private static final Shape NODE = Shape.pinnable(1, 32);
    private static final long VALUE = 16;

    @Test
    void aThreadThatGoesOnFreesNothingThatIsHeld() {
        failEachStep(false, false);
    }

    @Test
    void aThreadThatDiesHoldsNothingBack() {
        failEachStep(true, false);
    }

    @Test
    void aVirtualThreadThatDiesHoldsNothingBack() {
        failEachStep(true, true);
    }

    private static void failEachStep(boolean dies, boolean virtual) {
        for (Scheme scheme : Scheme.values()) {
            int step = 1;
            while (new Trial(scheme, virtual).failsAt(step, dies)) {
                step++;
            }
            assertThat(step).isGreaterThan(50);
        }
    }

    private static final class Trial {
        private final Actor reader = new Actor(1, false);
        private final Actor victim;
        private final Scheme scheme;
        private final Domain domain;
        private final Gate gate;
        private long link;

        Trial(Scheme scheme, boolean virtual) {
            this.scheme = scheme;
            this.victim = new Actor(2, virtual);
            domain = Domain.builder()
                    .scheme(scheme)
                    .maxBytes(256 << 10)
                    .retireBatch(2)
                    .quiescentPeriod(1)
                    .seed(1)
                    .build();
            gate = domain.newGate(2);
        }

        private void replace(int times) {
            for (int i = 0; i < times; i++) {
                try (Guard guard = gate.enter()) {
                    long node = guard.allocate(1, NODE);
                    Words.set(node + VALUE, node);
                    long old = guard.pin(0, link);
                    assertTrue(guard.swing(link, old, node));
                    if (guard.node(old) != NULL) {
                        guard.retire(guard.node(old));
                    }
                }
            }
        }

        /** Returns false if there are not that many steps. */
        boolean failsAt(int step, boolean dies) {
            String where = "nowhere";
            try (domain) {
                Hooks.actor = reader;
                try (Guard guard = gate.enter()) {
                    link = guard.allocateBlock(8);
                }
                replace(1);
                Hooks.actor = victim;
                replace(3); // so that its record holds the results of an earlier scan
                Hooks.actor = reader;
                Guard reading = gate.enter();
                long held = reading.node(reading.pin(0, link));
                Hooks.actor = new Actor(3, false);
                domain.reclaim(); // finds the reader stalled, so that the victim's sweep does not wait for thousands
                // of steps
                Hooks.actor.dead = true;

                Hooks.actor = victim;
                Hooks.stepsUntilError = step;
                try {
                    replace(2);
                    domain.newGate(0).close(guard -> {});
                    domain.trim();
                    return false;
                } catch (Hooks.Injected error) {
                    where = String.valueOf(error.getMessage());
                } finally {
                    Hooks.stepsUntilError = 0;
                }
                victim.dead = dies;
                Hooks.actor = dies ? reader : victim;
                replace(6);
                assertEquals(held, Words.get(held + VALUE));
                Hooks.actor = reader;
                reading.close();
                if (dies) {
                    requireNothingHeldBack();
                }
                return true;
            } catch (RuntimeException | AssertionError e) {
                throw new AssertionError(scheme + ", after an Error at step " + step + ": " + where, e);
            }
        }

        private void requireNothingHeldBack() {
            replace(24);
            domain.reclaim();
            if (scheme != Scheme.NONE) {
                assertThat(domain.stats().retiredBytes()).isLessThanOrEqualTo(4 * NODE.bytes());
            }
            AtomicInteger teardowns = new AtomicInteger();
            gate.close(guard -> teardowns.incrementAndGet());
            assertEquals(1, teardowns.get());
        }
    }
}
