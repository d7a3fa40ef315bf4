package io.unheap.memory.alloc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.unheap.memory.Words;
import io.unheap.os.VirtualMemory;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteOrder;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the allocator asks of the system, counted in calls. */
@SuppressWarnings("NullAway.Init") // each test begins with open()
class PagesTest {
    private static final long MIB = 1 << 20;

    private SimulatedKernel kernel;
    private Region region;
    private Allocator allocator;
    private ThreadCache cache;

    private void open(long pageBytes, boolean hugePages) {
        assumeTrue(VirtualMemory.isAvailable(), "the calls are Linux's");
        kernel = new SimulatedKernel(pageBytes);
        region = Region.reserve(128 * MIB, kernel.newSpace());
        allocator = new Allocator(region, hugePages);
        cache = new ThreadCache(allocator);
    }

    @AfterEach
    void close() {
        if (region != null) {
            region.close();
            kernel.close();
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {4 << 10, 16 << 10, 64 << 10})
    void trimFreesEveryWholeSystemPageAndSparesItsNeighbours(long pageBytes) {
        open(pageBytes, false);
        long[] blocks = new long[400];
        for (int i = 0; i < blocks.length; i++) {
            blocks[i] = cache.allocate(5 * Pages.BYTES);
            mark(blocks[i], 5 * Pages.BYTES);
        }
        for (int i = 0; i < blocks.length; i++) {
            if (i != 2 && i != 7) {
                cache.free(blocks[i]);
            }
        }
        allocator.trim();
        // Each of the two blocks can hold back a system page at either end, and the tables one more.
        assertThat(allocator.pages.dirtyPages() * Pages.BYTES).isLessThan(10 * Pages.BYTES + 5 * kernel.pageBytes());
        assertHolds(blocks[2], 5 * Pages.BYTES, -1);
        assertHolds(blocks[7], 5 * Pages.BYTES, -1);
        assertHolds(cache.allocateZeroed(40 * MIB), 40 * MIB, 0);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aVeryLongBlockIsZeroToItsEdgesWhetherOrNotTheSystemTakesItsPages(boolean refusing) {
        open(64 << 10, false);
        long bytes = 20 * MIB + Pages.BYTES;
        long before = cache.allocate(5 * Pages.BYTES);
        long block = cache.allocate(bytes);
        long after = cache.allocate(5 * Pages.BYTES);
        mark(before, 5 * Pages.BYTES);
        mark(after, 5 * Pages.BYTES);
        kernel.fails = call -> refusing;
        for (int round = 0; round < 2; round++) {
            mark(block, bytes);
            cache.free(block);
            assertEquals(block, cache.allocateZeroed(bytes));
            assertHolds(block, bytes, 0);
        }
        mark(block, bytes);
        allocator.zero(block, bytes);
        assertHolds(block, bytes, 0);
        assertHolds(before, 5 * Pages.BYTES, -1);
        assertHolds(after, 5 * Pages.BYTES, -1);
    }

    @ParameterizedTest
    @ValueSource(longs = {64, 1_900, 2_048, 2_049, 5_000, 16_384, 40_000})
    void aSizeThatIsFreedAndTakenAgainSoonMakesNoCalls(long kibibytes) {
        open(4096, true);
        long bytes = kibibytes << 10;
        long block = cache.allocate(bytes);
        for (int round = 0; round < 8; round++) {
            if (round == 2) {
                kernel.calls.clear();
            }
            boolean zeroed = round % 2 == 0 && bytes <= Pages.MOST_ZEROED_AT_ONCE;
            long next = zeroed ? cache.allocateZeroed(bytes) : cache.allocate(bytes);
            if (zeroed) {
                allocator.zero(next, bytes); // as a pool does
            }
            cache.free(block);
            block = next;
        }
        assertThat(kernel.calls).isEmpty();
        cache.free(block);
        cache.flush();
        allocator.trim();
        assertThat(allocator.pages.dirtyPages()).isZero();
    }

    @Test
    void outgrownTablesGoBackAtOnce() {
        open(4096, true);
        long table = cache.allocateZeroed(2 * MIB);
        for (long bytes = 4 * MIB; bytes <= 32 * MIB; bytes *= 2) {
            long next = cache.allocateZeroed(bytes);
            cache.free(table);
            table = next;
            assertThat(allocator.pages.dirtyPages() * Pages.BYTES).isLessThan(bytes + MIB);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void noPartIsLeftToTheSystemsDefaultForHugePages(boolean hugePages) {
        open(4096, hugePages);
        assertEquals(SimulatedKernel.NOT_HUGE, kernel.adviceAt(region.base()));
        assertEquals(SimulatedKernel.NOT_HUGE, kernel.adviceAt(allocator.pages.address(0)));
        for (long offset = 4 * MIB; offset < region.bytes(); offset += MIB) {
            assertEquals(
                    hugePages ? SimulatedKernel.HUGE : SimulatedKernel.NOT_HUGE,
                    kernel.adviceAt(region.base() + offset));
        }
    }

    @Test
    void eachHugePageOfAZeroedBlockIsWrittenBeforeAnyoneCanReadIt() throws IOException {
        open(4096, true);
        long block = cache.allocateZeroed(9 * MIB);
        assertThat(hasBeenWritten(block)).isTrue();
        for (long at = (block + 9 * MIB) & -Region.HUGE_PAGE; at > block; at -= Region.HUGE_PAGE) {
            assertThat(hasBeenWritten(at)).isTrue();
        }
        long veryLong = cache.allocateZeroed(40 * MIB);
        assertThat(hasBeenWritten(veryLong + 20 * MIB)).as("left for later").isFalse();
    }

    /** Bit 56 of a page's entry says that it is this process's own, which the shared page of zeros never is. */
    private boolean hasBeenWritten(long address) throws IOException {
        try (RandomAccessFile map = new RandomAccessFile("/proc/self/pagemap", "r")) {
            byte[] entry = new byte[Long.BYTES];
            map.seek(address / kernel.pageBytes() * Long.BYTES);
            map.readFully(entry);
            return (entry[ByteOrder.nativeOrder() == ByteOrder.LITTLE_ENDIAN ? 7 : 0] & 1) != 0;
        }
    }

    private static void mark(long block, long bytes) {
        for (long offset = 0; offset < bytes; offset += Pages.BYTES) {
            Words.set(block + offset + 64, -1);
        }
    }

    private static void assertHolds(long block, long bytes, long value) {
        for (long offset = 0; offset < bytes; offset += Pages.BYTES) {
            assertEquals(value, Words.get(block + offset + 64));
        }
    }
}
