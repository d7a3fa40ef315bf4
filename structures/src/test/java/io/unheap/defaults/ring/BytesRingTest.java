package io.unheap.defaults.ring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.collections.BytesQueue;
import io.unheap.collections.BytesView;
import io.unheap.collections.Codec;
import io.unheap.collections.QueueShape;
import io.unheap.collections.WritableBytesView;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Rig;
import io.unheap.testing.Threads;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import org.agrona.ExpandableArrayBuffer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What one thread at a time sees of a ring of messages. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class BytesRingTest {
    /** The room that a message of one long takes. */
    static final int FRAME = 16;

    private static void writeAndThrow(WritableBytesView message) {
        message.putLong(0, -1);
        throw new ArithmeticException();
    }

    private final Rig rig = new Rig(Scheme.HAZARD_POINTERS);

    @AfterEach
    void audit() {
        rig.close();
    }

    private BytesQueue ring(QueueShape shape, long capacityBytes) {
        return rig.own(rig.engine.newBytesRing(shape, capacityBytes));
    }

    static boolean offer(BytesQueue ring, long number) {
        return ring.offer(Long.BYTES, message -> message.putLong(0, number));
    }

    static List<Long> drain(BytesQueue ring) {
        List<Long> numbers = new ArrayList<>();
        ring.drain(message -> numbers.add(message.getLong(0)));
        return numbers;
    }

    private static byte[] copy(BytesView message) {
        byte[] copy = new byte[message.length()];
        message.copyTo(0, copy, 0, copy.length);
        return copy;
    }

    private static int room(byte[] message) {
        return 8 + (message.length + 7) / 8 * 8;
    }

    @ParameterizedTest
    @EnumSource(QueueShape.class)
    void agreesWithAModelOfExactlyItsCapacity(QueueShape shape) {
        SplittableRandom random = new SplittableRandom(1);
        for (int capacity : new int[] {8, 23, 64, 200, 256, 1_000}) {
            BytesQueue ring = ring(shape, capacity);
            Deque<byte[]> model = new ArrayDeque<>();
            for (int step = 0; step < 3_000; step++) {
                if (random.nextBoolean()) {
                    byte[] message = new byte[random.nextInt(((capacity / 8 * 8 - 8) >> random.nextInt(4)) + 1)];
                    random.nextBytes(message);
                    boolean fits = model.stream().mapToInt(BytesRingTest::room).sum() + room(message) <= capacity;
                    assertEquals(fits, offerSomehow(ring, message, random.nextInt(6)));
                    if (fits) {
                        model.add(message);
                    }
                } else {
                    assertEquals(
                            !model.isEmpty(), ring.peek(message -> assertArrayEquals(model.peek(), copy(message))));
                    assertArrayEquals(model.poll(), ring.poll());
                }
                assertEquals(model.size(), ring.size());
                assertEquals(model.isEmpty(), ring.isEmpty());
            }
            ring.clear();
            assertNull(ring.poll());
        }
    }

    private static boolean offerSomehow(BytesQueue ring, byte[] message, int way) {
        ExpandableArrayBuffer buffer = new ExpandableArrayBuffer();
        buffer.putBytes(3, message);
        return switch (way) {
            case 0 -> ring.offer(message);
            case 1 -> ring.offer(buffer.byteArray(), 3, message.length);
            case 2 -> ring.offer(MemorySegment.ofArray(message));
            case 3 -> ring.offer(ByteBuffer.wrap(message));
            case 4 -> ring.offer(buffer, 3, message.length);
            default ->
                ring.offer(message.length, view -> {
                    assertArrayEquals(new byte[message.length], copy(view), "a writer starts with zeros");
                    view.copyFrom(0, message, 0, message.length);
                });
        };
    }

    @ParameterizedTest
    @EnumSource(QueueShape.class)
    void theLongestMessageFitsAnywhereAndALongerOneIsAnError(QueueShape shape) {
        for (int[] limits : new int[][] {{1_024, 1_016}, {1 << 18, 1 << 16}, {1 << 20, 1 << 17}}) {
            BytesQueue ring = ring(shape, limits[0]);
            byte[] longest = new byte[limits[1]];
            Arrays.fill(longest, (byte) 7);
            for (int i = 0; i < 20; i++) {
                assertTrue(ring.offer(new byte[0]) && ring.poll(message -> {}) && ring.offer(longest));
                assertArrayEquals(longest, ring.poll());
            }
            for (int length : new int[] {-1, limits[1] + 1, Integer.MAX_VALUE}) {
                assertThatIllegalArgumentException()
                        .isThrownBy(() -> ring.offer(length, BytesRingTest::writeAndThrow))
                        .withMessage(
                                "A message in this ring of %d bytes must be from 0 to %d bytes long, but has %d",
                                limits[0], limits[1], length);
            }
        }
    }

    @Test
    void aCapacityThatHoldsNoMessageIsRefusedByName() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ring(QueueShape.ONE_TO_ONE, 7))
                .withMessage("capacityBytes must be from 8 to 4294967296, but is 7");
    }

    @ParameterizedTest
    @EnumSource(QueueShape.class)
    void writersThatThrowAppendNothingAndDoNotFillTheRing(QueueShape shape) {
        BytesQueue ring = ring(shape, 4 * FRAME);
        for (int i = 0; i < 21; i++) {
            assertThatThrownBy(() -> ring.offer(Long.BYTES, BytesRingTest::writeAndThrow))
                    .isInstanceOf(ArithmeticException.class);
            assertTrue(ring.isEmpty());
        }
        assertEquals(4, ring.fill(Long.BYTES, message -> message.putLong(0, 5), 9));
        assertThat(drain(ring)).containsExactly(5L, 5L, 5L, 5L);
    }

    @ParameterizedTest
    @EnumSource(QueueShape.class)
    void aReaderThatThrowsLosesOnlyItsOwnMessage(QueueShape shape) {
        BytesQueue ring = ring(shape, 2 * FRAME);
        assertTrue(offer(ring, 1) && offer(ring, 2));
        assertThatThrownBy(() -> ring.drain(message -> message.getLong(8)))
                .isInstanceOf(IndexOutOfBoundsException.class);
        assertTrue(offer(ring, 3));
        assertThat(drain(ring)).containsExactly(2L, 3L);
    }

    @ParameterizedTest
    @EnumSource(QueueShape.class)
    void aWriterMayOfferAndPoll(QueueShape shape) {
        BytesQueue ring = ring(shape, 3 * FRAME);
        assertTrue(offer(ring, 1));
        assertTrue(ring.offer(Long.BYTES, outer -> {
            assertTrue(offer(ring, 3));
            assertFalse(offer(ring, 9));
            assertThat(drain(ring)).containsExactly(1L);
            outer.putLong(0, 2);
        }));
        assertThat(drain(ring)).containsExactly(2L, 3L);

        assertThatThrownBy(() -> ring.offer(Long.BYTES, outer -> {
                    assertTrue(offer(ring, 4));
                    writeAndThrow(outer);
                }))
                .isInstanceOf(ArithmeticException.class);
        assertEquals(1, ring.size());
        assertThat(drain(ring)).containsExactly(4L);
        assertEquals(3, ring.fill(Long.BYTES, message -> {}, 9));
    }

    @ParameterizedTest
    @EnumSource(QueueShape.class)
    void aReaderMayOfferAndPollWithoutItsMessageChanging(QueueShape shape) {
        BytesQueue ring = ring(shape, 4 * FRAME);
        assertTrue(offer(ring, 1) && offer(ring, 2));
        assertTrue(ring.poll(outer -> {
            assertTrue(offer(ring, 3) && offer(ring, 4));
            assertThat(drain(ring)).containsExactly(2L, 3L, 4L);
            assertFalse(offer(ring, 9), "the room from the lent message on is not free yet");
            assertEquals(1, outer.getLong(0));
        }));
        assertEquals(4, ring.fill(Long.BYTES, message -> message.putLong(0, 5), 9));
        assertTrue(ring.peek(outer -> {
            assertThat(drain(ring)).hasSize(4);
            ring.fill(Long.BYTES, message -> message.putLong(0, 6), 9);
            assertEquals(5, outer.getLong(0));
        }));
    }

    @ParameterizedTest
    @EnumSource(QueueShape.class)
    void aCallbackMayCloseTheRing(QueueShape shape) {
        BytesQueue ring = ring(shape, 4 * FRAME);
        assertTrue(offer(ring, 1) && offer(ring, 2));
        assertThatIllegalStateException()
                .isThrownBy(() -> ring.drain(message -> {
                    ring.close();
                    assertEquals(1, message.getLong(0));
                }))
                .withMessage("This structure is closed");
        Rig.assertNoLeak(rig.engine);
    }

    @ParameterizedTest
    @EnumSource(QueueShape.class)
    void rolesPassFromThreadToThread(QueueShape shape) {
        BytesQueue ring = ring(shape, 4 * FRAME);
        for (long turn = 0; turn < 10; turn++) {
            byte[] message = Codec.LONG.encode(turn);
            Threads.runAll(1, thread -> assertTrue(ring.offer(message)));
            Threads.runAll(1, thread -> assertArrayEquals(message, ring.poll()));
        }
    }
}
