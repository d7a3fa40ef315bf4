package io.unheap.memory.alloc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import io.unheap.memory.Words;
import io.unheap.memory.check.MemoryViolation;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLongArray;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AllocatorTest {
    private final Region region = Region.reserve(64 << 20, false);
    private final Allocator allocator = new Allocator(region, false);
    private final ThreadCache cache = new ThreadCache(allocator);

    @AfterEach
    void unmap() {
        region.close();
    }

    @Test
    void eachSizeGetsTheSmallestClassThatHoldsIt() {
        for (int sizeClass = 0; sizeClass < SizeClasses.ALL; sizeClass++) {
            long bytes = SizeClasses.bytes(sizeClass);
            assertEquals(sizeClass, SizeClasses.of(bytes));
            assertEquals(sizeClass + 1, SizeClasses.of(bytes + 1));
        }
    }

    @Test
    void blocksThatAreWholeCacheLinesAreAlignedToThem() {
        for (int bytes = 64; bytes <= 70_000; bytes += 64) {
            long first = cache.allocate(bytes);
            long second = cache.allocate(bytes);
            assertEquals(0, (first | second) % (bytes % 128 == 0 ? 128 : 64));
            cache.free(first);
            cache.free(second);
        }
    }

    @Test
    void blocksFreedByOtherThreadsNeverOverlapAndAllComeBack() throws Exception {
        AtomicLongArray shelf = new AtomicLongArray(2_000);
        List<Callable<Boolean>> workers = new ArrayList<>();
        for (int seed = 0; seed < 4; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            workers.add(() -> {
                ThreadCache own = new ThreadCache(allocator);
                for (int i = 0; i < 60_000; i++) {
                    long bytes = 8L * random.nextInt(3, i % 500 == 0 ? 30_000 : i % 10 == 0 ? 600 : 8);
                    long block = own.allocate(bytes);
                    Words.set(block, bytes);
                    Words.set(block + bytes - 8, block);
                    checkAndFree(own, shelf.getAndSet(random.nextInt(shelf.length()), i / 5_000 % 2 == 0 ? block : 0));
                    checkAndFree(own, i / 5_000 % 2 == 0 ? 0 : block);
                }
                own.flush();
                return true;
            });
        }
        try (ExecutorService executor = Executors.newFixedThreadPool(workers.size())) {
            for (Future<Boolean> worker : executor.invokeAll(workers)) {
                assertThat(worker.get()).isTrue();
            }
        }
        for (int i = 0; i < shelf.length(); i++) {
            checkAndFree(cache, shelf.get(i));
        }
        cache.flush();
        assertThat(allocator.trim()).isPositive();
        assertThat(allocator.usedBytes()).isZero();
        assertThat(allocator.committedBytes()).isLessThan(allocator.peakCommittedBytes() / 10);
    }

    private static void checkAndFree(ThreadCache cache, long block) {
        if (block != 0) {
            assertEquals(block, Words.get(block + Words.get(block) - 8));
            cache.free(block);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aFullRegionRefusesKeepsItsReserveAndRecovers(boolean portable) {
        try (Region small = Region.reserve(1 << 20, portable)) {
            Allocator own = new Allocator(small, false);
            ThreadCache front = new ThreadCache(own);
            List<Long> blocks = new ArrayList<>();
            for (long block; (block = front.allocate(32)) != 0; ) {
                Words.set(block + 24, -1);
                blocks.add(block);
            }
            assertThat(blocks.size() * 32L).isBetween(900_000L, small.bytes());
            blocks.add(front.allocateFromReserve(32));
            assertNotEquals(0, blocks.getLast());
            blocks.forEach(front::free);
            front.flush();
            own.releaseIdleSuperblocks();
            long large = front.allocateZeroed(900_000);
            for (long offset = 0; offset < 900_000; offset += 8) {
                assertEquals(0, Words.get(large + offset));
            }
        }
    }

    @Test
    void checkedModeCatchesEachKindOfMisuse() {
        long block = cache.allocate(24);
        assertThatThrownBy(() -> Words.get(block + 24))
                .isInstanceOf(MemoryViolation.class)
                .hasMessageContaining("Out of bounds");
        assertThatThrownBy(() -> Words.get(8)).hasMessageContaining("Out of bounds");
        cache.free(block);
        assertNotEquals(block, cache.allocate(24), "a freed block waits in quarantine");
        assertEquals(0xDEAD_DEAD_DEAD_DEADL, Words.touch(block + 8));
        assertThatThrownBy(() -> Words.get(block + 8)).hasMessageContaining("Use after free");
        assertThatThrownBy(() -> Words.set(block + 16, 1)).hasMessageContaining("Use after free");
        assertThatThrownBy(() -> cache.free(block)).hasMessageContaining("Double free");
    }
}
