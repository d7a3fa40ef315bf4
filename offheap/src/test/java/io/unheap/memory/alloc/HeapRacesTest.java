package io.unheap.memory.alloc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import io.unheap.memory.check.Probes;
import io.unheap.memory.check.Shadow;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** One size class, whose calls are interrupted at a random access by whole calls of "other threads". */
class HeapRacesTest {
    /** Four to a superblock, so that each state of a superblock comes round often. */
    private static final int BLOCK = 4_096;

    private final Region region = Region.reserve(4 << 20, false);
    private final Allocator allocator = new Allocator(region, false);
    private final Heap heap = allocator.heap(SizeClasses.of(BLOCK));
    private final SplittableRandom random = new SplittableRandom(1);
    private final List<Long> held = new ArrayList<>();
    private int untilInterruption = -1;

    @AfterEach
    void close() {
        Probes.onAccess(null);
        region.close();
    }

    @Test
    void noBlockIsHandedOutTwiceOrLost() {
        Probes.onAccess(() -> {
            if (untilInterruption-- == 0) {
                for (int calls = random.nextInt(8); calls >= 0; calls--) {
                    takeOrGive();
                }
            }
        });
        for (int round = 0; round < 30_000; round++) {
            untilInterruption = random.nextInt(8);
            takeOrGive();
        }
        untilInterruption = -1;
        while (!held.isEmpty()) {
            give();
        }
        allocator.releaseIdleSuperblocks();
        assertEquals(0, allocator.usedBytes());
    }

    private void takeOrGive() {
        if (random.nextInt(8) < held.size()) {
            give();
            return;
        }
        long[] block = new long[1];
        assertEquals(1, heap.take(block, 1));
        assertFalse(held.contains(block[0]), "a block that is in use");
        allocator.shadow().mark(block[0], BLOCK, Shadow.LIVE);
        held.add(block[0]);
    }

    private void give() {
        long[] block = {held.remove(random.nextInt(held.size()))};
        heap.give(allocator.pages.pageOf(block[0]), block, 0, 1);
    }
}
