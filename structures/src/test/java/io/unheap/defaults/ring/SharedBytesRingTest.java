package io.unheap.defaults.ring;

import static io.unheap.defaults.ring.BytesRingTest.FRAME;
import static io.unheap.defaults.ring.BytesRingTest.drain;
import static io.unheap.defaults.ring.BytesRingTest.offer;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.collections.BytesQueue;
import io.unheap.collections.QueueShape;
import io.unheap.memory.MemoryBudgetException;
import io.unheap.memory.check.Probes;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Frozen;
import io.unheap.testing.Interruptions;
import io.unheap.testing.Rig;
import io.unheap.testing.Threads;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import org.agrona.concurrent.YieldingIdleStrategy;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What the other threads of a ring of messages see while one is stopped in a callback or a call. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SharedBytesRingTest {
    private final Rig rig = new Rig(Scheme.HAZARD_POINTERS);

    @AfterEach
    void audit() {
        Probes.failAllocations(null);
        rig.close();
    }

    private BytesQueue ring(QueueShape shape, int frames) {
        return rig.own(rig.engine.newBytesRing(shape, (long) frames * FRAME));
    }

    /** A thread that stays in a callback until this is closed. */
    private static final class Stalled implements AutoCloseable {
        private final Semaphore resume = new Semaphore(0);
        private final Threads.Running running;

        Stalled(Consumer<Runnable> call) {
            Semaphore inside = new Semaphore(0);
            running = Threads.start(
                    "stalled",
                    () -> call.accept(() -> {
                        inside.release();
                        resume.acquireUninterruptibly();
                    }));
            inside.acquireUninterruptibly();
        }

        static Stalled writing(BytesQueue ring, long number) {
            return new Stalled(stall -> ring.offer(Long.BYTES, message -> {
                stall.run();
                message.putLong(0, number);
            }));
        }

        static Stalled reading(BytesQueue ring, long number) {
            return new Stalled(stall -> ring.poll(message -> {
                stall.run();
                assertEquals(number, message.getLong(0));
            }));
        }

        /** Starts a call, and returns once it has gone to sleep waiting for this thread. */
        Threads.Running holdUp(Runnable call) {
            Threads.Running waiter = Threads.start("waiter", call);
            while (waiter.thread().getState() != Thread.State.TIMED_WAITING) {
                assertTrue(waiter.thread().isAlive() && running.thread().isAlive(), "the call must wait");
                Thread.onSpinWait();
            }
            return waiter;
        }

        @Override
        public void close() {
            resume.release();
            running.join();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"MANY_TO_ONE", "MANY_TO_MANY"})
    void aPollWaitsForAWriterOnlyIfALaterOfferHasReturned(QueueShape shape) throws InterruptedException {
        BytesQueue ring = ring(shape, 4);
        Threads.Running poll;
        try (Stalled writer = Stalled.writing(ring, 1)) {
            assertThat(drain(ring)).isEmpty();
            assertTrue(offer(ring, 2));
            assertFalse(ring.poll(message -> {}, 1, MILLISECONDS, new YieldingIdleStrategy()));
            poll = writer.holdUp(() -> assertThat(drain(ring)).containsExactly(1L, 2L));
        }
        poll.join();
    }

    @ParameterizedTest
    @EnumSource(names = {"MANY_TO_ONE", "MANY_TO_MANY"})
    void aRingThatHasBeenFoundFullIsNotFoundEmpty(QueueShape shape) {
        BytesQueue ring = ring(shape, 1);
        Threads.Running poll;
        try (Stalled writer = Stalled.writing(ring, 1)) {
            assertFalse(offer(ring, 2));
            poll = writer.holdUp(() -> assertThat(drain(ring)).containsExactly(1L));
        }
        poll.join();
    }

    @ParameterizedTest
    @EnumSource(names = {"ONE_TO_MANY", "MANY_TO_MANY"})
    void anOfferWaitsForRoomThatIsOnLoanToAReader(QueueShape shape) throws InterruptedException {
        BytesQueue ring = ring(shape, 2);
        assertTrue(offer(ring, 1) && offer(ring, 2));
        Threads.Running offer;
        try (Stalled reader = Stalled.reading(ring, 1)) {
            assertThat(drain(ring)).containsExactly(2L);
            assertFalse(ring.offer(Long.BYTES, message -> {}, 1, MILLISECONDS, new YieldingIdleStrategy()));
            offer = reader.holdUp(() -> assertTrue(offer(ring, 3)));
        }
        offer.join();
        assertThat(drain(ring)).containsExactly(3L);
    }

    @Test
    void closingEndsAWait() {
        BytesQueue ring = ring(QueueShape.MANY_TO_MANY, 4);
        try (Stalled writer = Stalled.writing(ring, 1)) {
            assertTrue(offer(ring, 2));
            Threads.Running poll =
                    writer.holdUp(() -> assertThatIllegalStateException().isThrownBy(ring::poll));
            ring.close();
            poll.join();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"ONE_TO_ONE", "ONE_TO_MANY"})
    @SuppressWarnings("try")
    void aSecondProducerIsTurnedAway(QueueShape shape) {
        BytesQueue ring = ring(shape, 4);
        try (Stalled writer = Stalled.writing(ring, 1)) {
            assertThatIllegalStateException()
                    .isThrownBy(() -> offer(ring, 2))
                    .withMessageContaining("as its producer at once");
        }
        assertThat(drain(ring)).containsExactly(1L);
    }

    @ParameterizedTest
    @EnumSource(names = {"ONE_TO_ONE", "MANY_TO_ONE"})
    @SuppressWarnings("try")
    void aSecondConsumerIsTurnedAway(QueueShape shape) {
        BytesQueue ring = ring(shape, 4);
        assertTrue(offer(ring, 1) && offer(ring, 2));
        try (Stalled reader = Stalled.reading(ring, 1)) {
            assertThatIllegalStateException().isThrownBy(ring::poll).withMessageContaining("as its consumer at once");
        }
        assertThat(drain(ring)).containsExactly(2L);
    }

    @ParameterizedTest
    @EnumSource(names = {"ONE_TO_MANY", "MANY_TO_MANY"})
    void aPeekThatIsLappedSeesOneWholeMessage(QueueShape shape) {
        Interruptions.atEveryAccess(accesses -> {
            BytesQueue ring = ring(shape, 2);
            assertTrue(offer(ring, 1));
            try (Frozen peek = new Frozen(
                    accesses,
                    () -> assertTrue(ring.peek(message ->
                            assertThat(message.getLong(0)).isEqualTo(message.length() == Long.BYTES ? 1 : 2))))) {
                assertTrue(ring.poll(message -> {}));
                assertTrue(ring.offer(3 * Long.BYTES, message -> {
                    message.putLong(0, 2);
                    message.putLong(8, -1);
                }));
                assertTrue(ring.poll(message -> {}) && ring.offer(new byte[0]) && ring.poll(message -> {}));
                assertTrue(ring.offer(2 * Long.BYTES, message -> message.putLong(0, 2)));
                return peek.isInside();
            }
        });
    }

    @Test
    void aPeekWithNoMemoryForItsCopySaysSo() {
        BytesQueue ring = ring(QueueShape.MANY_TO_MANY, 1);
        assertTrue(offer(ring, 1));
        Probes.failAllocations(() -> true);
        assertThatThrownBy(() -> ring.peek(message -> {})).isInstanceOf(MemoryBudgetException.class);
        assertThat(drain(ring)).containsExactly(1L);
    }
}
