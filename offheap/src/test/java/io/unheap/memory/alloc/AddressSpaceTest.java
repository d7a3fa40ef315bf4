package io.unheap.memory.alloc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.unheap.memory.Words;
import io.unheap.memory.alloc.SimulatedKernel.Aftermath;
import io.unheap.memory.alloc.SimulatedKernel.Page;
import io.unheap.os.VirtualMemory;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class AddressSpaceTest {
    private static final long MIB = 1 << 20;
    private static final long PAGE = 64 << 10;

    @BeforeEach
    void needsTheCalls() {
        assumeTrue(VirtualMemory.isAvailable(), "the calls are Linux's");
    }

    @ParameterizedTest
    @EnumSource
    void whicheverCallsFailOnlyOurOwnPagesAreTouchedAndLateReadersAreSafe(Aftermath aftermath) {
        List<String> calls = liveThrough(aftermath, 0, 0);
        assertThat(calls).contains("mmap", "munmap", "mprotect", "madvise", "mlock", "munlock");
        for (int first = 0; first < calls.size(); first++) {
            liveThrough(aftermath, first, 1);
            liveThrough(aftermath, first, 2);
        }
    }

    /** Opens, uses and closes regions that reserve, extend and split a range, while some calls in a row fail. */
    private static List<String> liveThrough(Aftermath aftermath, int firstFailure, int failures) {
        try (SimulatedKernel kernel = new SimulatedKernel(PAGE)) {
            kernel.aftermath = aftermath;
            kernel.fails = call -> call >= firstFailure && call < firstFailure + failures;
            AddressSpace space = kernel.newSpace();
            List<Long> used = new ArrayList<>();
            int refusals = 0;
            for (long bytes : new long[] {4 * MIB, 6 * MIB, MIB + 1, 4 * MIB}) {
                try (Region region = Region.reserve(bytes, space)) {
                    used.add(region.base());
                    use(kernel, region);
                    if (bytes == 6 * MIB) {
                        region.lock();
                    }
                } catch (IllegalStateException refused) {
                    assertThat(refused).hasMessageContaining("The system refused");
                    refusals++;
                }
                assertThat(used).noneMatch(address -> kernel.pageAt(address) == Page.UNMAPPED);
            }
            assertThat(refusals).isLessThanOrEqualTo(failures);
            if (failures < 2) {
                assertThat(used).as("the memory is freed").allMatch(address -> Words.touch(address + MIB / 2) == 0);
            }
            return kernel.calls;
        }
    }

    private static void use(SimulatedKernel kernel, Region region) {
        assertThat(kernel.pageAt(region.base())).isEqualTo(Page.WRITABLE);
        assertThat(kernel.pageAt(region.base() + region.bytes() - 1)).isEqualTo(Page.WRITABLE);
        assertThat(Words.touch(region.base() + MIB / 2)).isZero();
        Allocator allocator = new Allocator(region, true);
        ThreadCache cache = new ThreadCache(allocator);
        long bytes = region.bytes() * 3 / 4;
        for (int round = 0; round < 2; round++) {
            long block = cache.allocateZeroed(bytes);
            assertThat(Words.getAndSet(region.base() + MIB / 2, -1)).isZero();
            cache.free(block);
            if (round == 0) {
                allocator.trim();
            }
        }
    }

    @Test
    void aRefusalUnderStrictOvercommitKeepsTheVacantRangeAndReservesNothingMore() {
        try (SimulatedKernel kernel = new SimulatedKernel(PAGE)) {
            kernel.aftermath = Aftermath.TAKEN_BY_THE_APPLICATION;
            AddressSpace space = kernel.newSpace();
            long first = space.occupy(32 * MIB);
            space.vacate(first, 32 * MIB);
            kernel.writableLimit = 8 * MIB;
            for (long bytes : new long[] {32 * MIB, 64 * MIB, 200 * MIB}) {
                assertThatIllegalStateException().isThrownBy(() -> space.occupy(bytes));
                assertThat(kernel.bytesThatAre(Page.READABLE)).isEqualTo(32 * MIB);
                assertThat(kernel.bytesThatAre(Page.WRITABLE)).isZero();
                kernel.mapForTheApplication();
            }
            kernel.writableLimit = Long.MAX_VALUE;
            assertThat(space.occupy(32 * MIB)).isEqualTo(first);
        }
    }

    @Test
    void aSmallRegionLeavesRoomForTheLargeOneToComeBack() {
        try (SimulatedKernel kernel = new SimulatedKernel(PAGE)) {
            kernel.addressLimit = 300 * MIB;
            AddressSpace space = kernel.newSpace();
            for (int round = 0; round < 3; round++) {
                space.vacate(space.occupy(256 * MIB), 256 * MIB);
                kernel.mapForTheApplication();
                space.occupy(MIB);
            }
            assertThat(kernel.reservedBytes()).isEqualTo(260 * MIB);
        }
    }

    @Test
    void headroomIsDoneWithoutWhenAddressesAreShort() {
        try (SimulatedKernel kernel = new SimulatedKernel(PAGE)) {
            kernel.addressLimit = 258 * MIB;
            assertThat(kernel.pageAt(kernel.newSpace().occupy(256 * MIB))).isEqualTo(Page.WRITABLE);
        }
    }

    @Test
    void everLargerRegionsExtendOneRange() {
        try (SimulatedKernel kernel = new SimulatedKernel(PAGE)) {
            AddressSpace space = kernel.newSpace();
            for (long bytes = 10 * MIB; bytes <= 100 * MIB; bytes += 10 * MIB) {
                space.vacate(space.occupy(bytes), bytes);
            }
            assertThat(kernel.reservedBytes()).isEqualTo(100 * MIB);
        }
    }

    @Test
    void piecesNeverOverlapAndAreJoinedAgainInAnyOrder() {
        SplittableRandom random = new SplittableRandom(1);
        try (SimulatedKernel kernel = new SimulatedKernel(PAGE)) {
            AddressSpace space = kernel.newSpace();
            space.vacate(space.occupy(120 * MIB), 120 * MIB);
            List<Region> open = new ArrayList<>();
            for (int step = 0; step < 300 || !open.isEmpty(); step++) {
                if (step < 300 && open.size() < 8 && (open.isEmpty() || random.nextBoolean())) {
                    Region next = Region.reserve(random.nextLong(Region.MIN_BYTES, 6 * MIB), space);
                    assertThat(open)
                            .noneMatch(other -> other.base() < next.base() + next.bytes()
                                    && next.base() < other.base() + other.bytes());
                    open.add(next);
                } else {
                    open.remove(random.nextInt(open.size())).close();
                }
            }
            assertThat(space.largestVacancy()).isEqualTo(120 * MIB).isEqualTo(kernel.reservedBytes());
        }
    }

    @Test
    void closingTwiceLeavesTheNextRegionAlone() {
        try (SimulatedKernel kernel = new SimulatedKernel(PAGE)) {
            AddressSpace space = kernel.newSpace();
            Region first = Region.reserve(MIB, space);
            first.close();
            try (Region second = Region.reserve(MIB, space)) {
                first.close();
                assertThat(second.base()).isEqualTo(first.base());
                assertThat(kernel.pageAt(second.base())).isEqualTo(Page.WRITABLE);
            }
        }
    }
}
