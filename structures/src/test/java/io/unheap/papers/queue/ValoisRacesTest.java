package io.unheap.papers.queue;

import static org.assertj.core.api.Assertions.assertThat;

import io.unheap.QueueAlgorithm;
import io.unheap.algorithm.QueueCore;
import io.unheap.collections.LongQueue;
import io.unheap.facade.Instance;
import io.unheap.facade.QueueFacade;
import io.unheap.memory.Words;
import io.unheap.papers.queue.PrintedValoisQueue.Race;
import io.unheap.parts.QueueEnds;
import io.unheap.reclaim.Gate;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Frozen;
import io.unheap.testing.Rig;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/**
 * The two races that Michael and Scott (1995) found in Valois's method. Each schedule is written once, in terms of what
 * has happened to a node, and is played against the printed code and against our queue under counting.
 */
class ValoisRacesTest {
    /** A queue whose counts can be watched. */
    interface Specimen {
        long EMPTY = -1;

        void offer(long value);

        long poll();

        long head();

        long tail();

        /** Returns twice the node's references, plus 1 if it is free. */
        long countAndClaim(long node);

        default long references(long node) {
            return countAndClaim(node) / 2;
        }

        default boolean isFree(long node) {
            return countAndClaim(node) % 2 == 1;
        }
    }

    /** Whether P was freed while in use, and what came out of the queue, in the order of the dequeues' CASes. */
    private record Outcome(boolean freedInUse, List<Long> dequeued) {}

    private static final Outcome FOUR_IN_ORDER = new Outcome(false, List.of(1L, 2L, 3L, 4L));
    private static final Outcome SIX_IN_ORDER = new Outcome(false, List.of(1L, 2L, 3L, 4L, 5L, 6L));

    /** Figure 3: a stale reader's release claims a node that has been reused since its decrement. */
    private static Outcome raceInRelease(Supplier<Specimen> specimens) {
        long untilIncrement = accessesBeforeSafeReadCounts(filled(specimens));
        Specimen queue = filled(specimens);
        long p = queue.head();
        List<Long> dequeued = new ArrayList<>();
        try (Frozen one = new Frozen(untilIncrement, () -> dequeued.add(queue.poll()))) {
            dequeued.add(queue.poll());
            assertThat(queue.isFree(p)).as("P is freed").isTrue();
            advanceUntil(one, () -> queue.references(p) == 1); // SAFEREAD, line 5
            advanceUntil(one, () -> queue.references(p) == 0); // RELEASE, line 3
            queue.offer(4);
            assertThat(queue.tail()).as("P is reused").isEqualTo(p);
        }
        boolean freedInUse = queue.isFree(p);
        queue.offer(5);
        queue.offer(6); // takes P again if it is free, over the 4 that is still queued
        while (dequeued.size() < 6) {
            dequeued.add(queue.poll());
        }
        return new Outcome(freedInUse, dequeued);
    }

    /** Figure 4: the head points to a node that is not yet counted, and the next dequeue frees it. */
    private static Outcome raceInDequeue(Supplier<Specimen> specimens) {
        Specimen queue = filled(specimens);
        long dummy = queue.head();
        List<Long> dequeued = new ArrayList<>();
        boolean freedInUse;
        try (Frozen one = new Frozen(0, () -> dequeued.add(0, queue.poll()))) {
            advanceUntil(one, () -> queue.head() != dummy); // DEQUEUE, line 6
            long p = queue.head();
            dequeued.add(queue.poll());
            freedInUse = queue.isFree(p);
            queue.offer(4); // takes P if it is free, over the 1 that is still to be read
        }
        dequeued.add(queue.poll());
        dequeued.add(queue.poll());
        return new Outcome(freedInUse, dequeued);
    }

    private static Specimen filled(Supplier<Specimen> specimens) {
        Specimen queue = specimens.get();
        LongStream.rangeClosed(1, 3).forEach(queue::offer);
        return queue;
    }

    /** A rehearsal, since a thread cannot be stopped before a step by watching for its effect. */
    private static long accessesBeforeSafeReadCounts(Specimen queue) {
        long dummy = queue.head();
        try (Frozen rehearsal = new Frozen(0, queue::poll)) {
            return advanceUntil(rehearsal, () -> queue.references(dummy) == 2) - 1;
        }
    }

    private static long advanceUntil(Frozen thread, BooleanSupplier condition) {
        long accesses = 0;
        for (; !condition.getAsBoolean(); accesses++) {
            thread.advance(1);
            assertThat(thread.isInside()).as("the schedule is possible").isTrue();
        }
        return accesses;
    }

    private static Outcome printed(Race race, Function<Supplier<Specimen>, Outcome> schedule) {
        try (Rig rig = new Rig(Scheme.NONE)) {
            Gate gate = rig.engine.newGate(0);
            List<Long> blocks = new ArrayList<>();
            Outcome outcome = schedule.apply(() -> {
                try (Guard guard = gate.enter()) {
                    blocks.add(guard.allocateBlock(PrintedValoisQueue.BYTES));
                    return new PrintedValoisQueue(blocks.getLast(), race);
                }
            });
            gate.close(guard -> blocks.forEach(guard::freeBlock));
            return outcome;
        }
    }

    private static Outcome ours(Function<Supplier<Specimen>, Outcome> schedule) {
        try (Rig rig = new Rig(Scheme.REFERENCE_COUNTING)) {
            return schedule.apply(() -> new Ours(rig.own(rig.engine.newQueue(QueueAlgorithm.VALOIS))));
        }
    }

    private record Ours(LongQueue queue) implements Specimen {
        @Override
        public void offer(long value) {
            assertThat(queue.offer(value)).isTrue();
        }

        @Override
        public long poll() {
            return queue.pollOrDefault(EMPTY);
        }

        @Override
        public long head() {
            return nodeAt(ends -> ends.head);
        }

        @Override
        public long tail() {
            return nodeAt(ends -> ends.tail);
        }

        private long nodeAt(Function<QueueEnds, Long> link) {
            Instance<QueueCore> instance = ((QueueFacade) queue).instance();
            try (Guard guard = instance.gate().enter()) {
                return guard.node(guard.peek(link.apply(((ValoisQueue) instance.core()).ends)));
            }
        }

        @Override
        public long countAndClaim(long node) {
            return Words.getIntAcquire(node);
        }
    }

    @Test
    void thePrintedReleaseFreesAReusedNodeAndLosesAValue() {
        assertThat(printed(Race.IN_RELEASE, ValoisRacesTest::raceInRelease))
                .isEqualTo(new Outcome(true, List.of(1L, 2L, 3L, 6L, Specimen.EMPTY, Specimen.EMPTY)));
    }

    @Test
    void thePrintedDequeueFreesANodeInUseAndLosesAValue() {
        assertThat(printed(Race.IN_DEQUEUE, ValoisRacesTest::raceInDequeue))
                .isEqualTo(new Outcome(true, List.of(4L, 2L, 3L, 4L)));
    }

    @Test
    void theCorrectionsAloneMakeThePrintedCodeSurviveBothSchedules() {
        assertThat(printed(Race.NEITHER, ValoisRacesTest::raceInRelease)).isEqualTo(SIX_IN_ORDER);
        assertThat(printed(Race.NEITHER, ValoisRacesTest::raceInDequeue)).isEqualTo(FOUR_IN_ORDER);
    }

    @Test
    void ourCountingSurvivesTheRaceInRelease() {
        assertThat(ours(ValoisRacesTest::raceInRelease)).isEqualTo(SIX_IN_ORDER);
    }

    @Test
    void ourQueueSurvivesTheRaceInDequeue() {
        assertThat(ours(ValoisRacesTest::raceInDequeue)).isEqualTo(FOUR_IN_ORDER);
    }

    /** Why the queue is refused under every scheme that frees what has been dequeued. */
    @Test
    void anEnqueueGetsPastATailThatIsBehindTheHead() {
        try (Rig rig = new Rig(Scheme.REFERENCE_COUNTING)) {
            Ours ours = new Ours(rig.own(rig.engine.newQueue(QueueAlgorithm.VALOIS)));
            long dummy = ours.head();
            try (Frozen slow = new Frozen(0, () -> ours.offer(1))) {
                advanceUntil(slow, () -> !ours.queue().isEmpty());
                assertThat(ours.poll()).isEqualTo(1);
                assertThat(ours.tail()).isEqualTo(dummy).isNotEqualTo(ours.head());
                ours.offer(2);
            }
            assertThat(ours.poll()).isEqualTo(2);
        }
    }
}
