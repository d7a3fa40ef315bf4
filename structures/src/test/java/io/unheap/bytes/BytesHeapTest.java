package io.unheap.bytes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import io.unheap.Engine;
import io.unheap.collections.BytesMap;
import io.unheap.collections.BytesMap.RangeRemapper;
import io.unheap.collections.BytesQueue;
import io.unheap.collections.BytesView;
import io.unheap.collections.Codec;
import io.unheap.collections.WritableBytesView;
import io.unheap.testing.BytesMapKind;
import java.lang.foreign.Arena;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.agrona.ExpandableArrayBuffer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import uk.co.real_logic.sbe.ir.generated.FrameCodecDecoder;
import uk.co.real_logic.sbe.ir.generated.FrameCodecEncoder;
import uk.co.real_logic.sbe.ir.generated.MessageHeaderDecoder;
import uk.co.real_logic.sbe.ir.generated.MessageHeaderEncoder;

/** Ranges, views' buffers and string keys allocate nothing on the heap. */
@Tag("unchecked")
class BytesHeapTest {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    private final Engine engine = Engine.create();

    @AfterEach
    void close() {
        engine.close();
    }

    @ParameterizedTest
    @EnumSource
    void ranges(BytesMapKind kind) {
        BytesMap map = kind.create(engine);
        byte[] array = new byte[64];
        ExpandableArrayBuffer buffer = new ExpandableArrayBuffer();
        RangeRemapper remapper = old -> 9;
        Consumer<BytesView> reader = view -> assertEquals(9, view.length());
        assertNoAllocation(() -> {
            assertTrue(map.put(array, 1, 3, array, 4, 20) && map.replace(buffer, 5, 3, buffer, 0, 20, buffer, 1, 30));
            assertTrue(map.compute(buffer, 0, 3, buffer, 3, remapper) && map.read(array, 2, 3, reader));
            assertTrue(map.remove(buffer, 7, 3));
        });
    }

    @ParameterizedTest
    @EnumSource
    void rangesOfASegmentThroughItsByteBuffers(BytesMapKind kind) {
        BytesMap map = kind.create(engine);
        try (Arena arena = Arena.ofConfined()) {
            ByteBuffer key = arena.allocate(64).asByteBuffer();
            ByteBuffer value = key.duplicate();
            assertNoAllocation(() -> {
                assertTrue(map.put(key.limit(11).position(1), value.limit(40).position(11)));
                assertTrue(map.remove(key.limit(12).position(2)));
            });
        }
    }

    @Test
    void sbeCodecsOnViews() {
        BytesQueue queue = engine.newBytesQueue();
        MessageHeaderEncoder headerEncoder = new MessageHeaderEncoder();
        MessageHeaderDecoder headerDecoder = new MessageHeaderDecoder();
        FrameCodecEncoder encoder = new FrameCodecEncoder();
        FrameCodecDecoder decoder = new FrameCodecDecoder();
        ExpandableArrayBuffer name = new ExpandableArrayBuffer();
        Consumer<WritableBytesView> writer = view -> encoder.wrapAndApplyHeader(view.asBuffer(), 0, headerEncoder)
                .irId(7)
                .putPackageName(name, 0, 11);
        Consumer<BytesView> reader = view -> {
            decoder.wrapAndApplyHeader(view.asBuffer(), 0, headerDecoder);
            assertEquals(7, decoder.irId());
            assertEquals(11, decoder.getPackageName(name, 0, 99));
        };
        assertNoAllocation(() -> assertTrue(queue.offer(64, writer) && queue.poll(reader)));
    }

    /** The value is small enough to have a shared box. */
    @Test
    void stringLookups() {
        Map<String, Long> typed = engine.newBytesMap().asMap(Codec.STRING, Codec.LONG);
        for (String key : List.of("IBM", "account-100000", "a key of more than sixteen characters", "Zürich 😀")) {
            typed.put(key, 5L);
            assertNoAllocation(() ->
                    assertTrue(typed.containsKey(key) && typed.get(key) == 5 && typed.getOrDefault("absent", 6L) == 6));
        }
    }

    /** The first rounds may load classes and make buffers. An allocation in each operation would show in every round. */
    private static void assertNoAllocation(Runnable operation) {
        long fewest = Long.MAX_VALUE;
        for (int round = 0; round < 8 && fewest > 0; round++) {
            long before = THREADS.getCurrentThreadAllocatedBytes();
            for (int i = 0; i < 2_000; i++) {
                operation.run();
            }
            fewest = Math.min(fewest, THREADS.getCurrentThreadAllocatedBytes() - before);
        }
        assertThat(fewest).as("heap bytes in 2,000 rounds").isZero();
    }
}
