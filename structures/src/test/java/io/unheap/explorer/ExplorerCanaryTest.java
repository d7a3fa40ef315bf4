package io.unheap.explorer;

import static io.unheap.reclaim.Scheme.EPOCH;
import static io.unheap.reclaim.Scheme.HAZARD_POINTERS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.unheap.QueueAlgorithm;
import io.unheap.collections.LongMap;
import io.unheap.collections.LongStack;
import io.unheap.collections.Options;
import io.unheap.defaults.stack.TreiberStack;
import io.unheap.explorer.Sandboxed.Planted;
import io.unheap.facade.Instance;
import io.unheap.facade.StackFacade;
import io.unheap.reclaim.Domain;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.HastyScheme;
import io.unheap.reclaim.Scheme;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Bugs that the explorer must find, in fewer histories than one default collection gets. */
@ExtendWith(Sandboxed.class)
class ExplorerCanaryTest {
    private static final int HISTORIES = 40_000;

    private static Subject<LongStack> stack() {
        return new Subject<>("canary", new StackModel(), (engine, dice) -> engine.newStack());
    }

    private static void assertFinds(Subject<?> subject, Scheme scheme, String... phrases) {
        assertThatThrownBy(() -> subject.explore(scheme, HISTORIES))
                .isInstanceOf(AssertionError.class)
                .hasMessageContainingAll(phrases);
    }

    @Test
    @Planted(Fault.HAZARD_NOT_READ_AGAIN)
    void findsAHazardPointerThatIsNotReadAgain() {
        assertFinds(stack(), HAZARD_POINTERS, "ASYMMETRIC fences", "Guard.publishHazard");
    }

    @Test
    @Planted(Fault.NO_BARRIER_BEFORE_A_SCAN)
    void findsAScanWithoutTheProcessBarrier() {
        assertFinds(stack(), HAZARD_POINTERS, "ASYMMETRIC fences", "stores unseen, before");
    }

    @Test
    @Planted(Fault.NO_BARRIER_BEFORE_CLOSING)
    void findsAClosingWithoutTheProcessBarrier() {
        assertFinds(stack(), HAZARD_POINTERS, "close()", "stores unseen");
    }

    @Test
    @Planted(Fault.NO_FENCE_AFTER_A_HAZARD)
    void findsAHazardPointerWithoutItsFullFence() {
        assertFinds(stack(), HAZARD_POINTERS, "FULL fences", "stores unseen, before");
    }

    @Test
    @Planted(Fault.NO_FENCE_AFTER_AN_EPOCH)
    void findsAnEpochWithoutItsFullFence() {
        assertFinds(stack(), EPOCH, "FULL fences", "stores unseen, before");
    }

    @Test
    void findsASchemeThatFreesTooEarly() {
        try (Domain hasty = HastyScheme.newDomain()) {
            Subject<LongStack> stack = new Subject<>(
                    "canary",
                    new StackModel(),
                    (engine, dice) ->
                            new StackFacade(Instance.create(hasty, TreiberStack.DECLARATION, Options.DEFAULTS)));
            assertFinds(stack.inARow(HISTORIES), Scheme.NONE, "Use after free");
        }
    }

    @Test
    void findsALockInWhatClaimsNotToBlock() {
        assertFinds(
                new Subject<>(
                        "canary", QueueModel.UNBOUNDED, (engine, dice) -> engine.newQueue(QueueAlgorithm.TWO_LOCK)),
                HAZARD_POINTERS,
                "No solo progress");
    }

    @Test
    void findsALeak() {
        assertFinds(
                new Subject<>("canary", new StackModel(), (engine, dice) -> {
                    try (Guard guard = engine.newGate(0).enter()) {
                        guard.allocateBlock(8);
                    }
                    return engine.newStack();
                }),
                HAZARD_POINTERS,
                "Leak");
    }

    /** Increments with a read and a write. */
    private static final class RacyIncrements implements Model<LongMap> {
        @Override
        public Contents contents(LongMap map) {
            return Contents.of(map::forEach);
        }

        @Override
        public Call next(LongMap map, Dice dice) {
            return new Call("increment").doing(call -> {
                map.put(1, map.getOrDefault(1, 0) + 1);
                call.saw(0, (now, unused) -> now.with(1, MapModel.plusOne(now.get(1))));
            });
        }
    }

    @Test
    void findsALostUpdateAndItsSeedReplaysIt() {
        Subject<LongMap> racy = new Subject<>("canary", new RacyIncrements(), (engine, dice) -> engine.newMap());
        String report = Objects.requireNonNull(
                catchThrowable(() -> racy.explore(HAZARD_POINTERS, HISTORIES)).getMessage());
        assertThat(report).contains("Not linearizable", "stops");
        long seed = Long.parseLong(report.replaceFirst("(?s).*-Dunheap.seed=(\\d+).*", "$1"));
        assertThatThrownBy(() -> new Episode<>(racy, HAZARD_POINTERS, seed).run())
                .hasMessage(report);
    }
}
