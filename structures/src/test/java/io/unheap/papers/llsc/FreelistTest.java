package io.unheap.papers.llsc;

import static io.unheap.testing.Interruptions.atEveryAccess;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.memory.Freelist;
import io.unheap.memory.Freelist.Lease;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Frozen;
import io.unheap.testing.Rig;
import io.unheap.testing.Threads;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class FreelistTest {
    private static final int WORDS = 5;
    private static final long BLOCK_BYTES = 64;

    private final Rig rig = new Rig(Scheme.EPOCH);
    private final Freelist list = rig.engine.newFreelist(WORDS);
    private final long emptyBytes = rig.engine.stats().liveBytes();

    @AfterEach
    void audit() {
        list.close();
        rig.close();
    }

    private long blocks() {
        return (rig.engine.stats().liveBytes() - emptyBytes) / BLOCK_BYTES;
    }

    private void expand(int times) {
        for (int i = 0; i < times; i++) {
            list.expand();
        }
    }

    private int contractAll() {
        int contracted = 0;
        while (list.contract()) {
            contracted++;
        }
        return contracted;
    }

    private List<Lease> get(long count) {
        List<Lease> leases = new ArrayList<>();
        while (leases.size() < count) {
            leases.add(list.newLease());
            assertTrue(leases.getLast().get());
        }
        return leases;
    }

    /** As printed, the one block would wait for ever for two more to be taken. */
    @Test
    void aListOfOneBlockNeverDriesUp() {
        Lease lease = list.newLease();
        assertFalse(lease.get());
        list.expand();
        for (int i = 0; i < 10; i++) {
            assertTrue(lease.get());
            lease.put();
        }
        assertEquals(1, blocks());
    }

    @Test
    void theWholeCapacityCanBeOutAfterAnyHistory() {
        SplittableRandom random = new SplittableRandom(1);
        for (int round = 0; round < 200; round++) {
            if (random.nextBoolean()) {
                list.expand();
            } else {
                assertEquals(list.capacity() > 0, list.contract());
            }
            get(random.nextBoolean() ? list.capacity() : 0).forEach(Lease::close);
            assertThat(blocks()).isBetween(list.capacity(), list.capacity() + 2);
        }
    }

    @Test
    void noBlockIsOutTwice() {
        expand(6);
        Threads.runAll(4, thread -> {
            try (Lease lease = list.newLease()) {
                for (int i = 0; i < 2_000; i++) {
                    if (i % 16 == 0 && list.contract()) {
                        list.expand();
                    } else if (lease.get()) {
                        assertEquals(0, lease.read(0));
                        lease.write(0, thread + 1);
                        lease.write(WORDS - 1, i);
                        assertEquals(thread + 1, lease.read(0));
                        lease.write(0, 0);
                        lease.put();
                    }
                }
            }
        });
        assertEquals(6, get(list.capacity()).size());
    }

    @Test
    void aThreadStoppedAnywhereDoesNotPreventContraction() {
        atEveryAccess(accesses -> {
            expand(40);
            boolean inside;
            try (Frozen stopped = new Frozen(accesses, () -> {
                try (Lease lease = list.newLease()) {
                    lease.get();
                }
            })) {
                inside = stopped.isInside();
                contractAll();
                assertThat(blocks()).isLessThanOrEqualTo(6);
            }
            contractAll();
            assertEquals(0, list.capacity());
            assertThat(blocks()).isLessThanOrEqualTo(2);
            return inside;
        });
    }

    @Test
    void closingFreesTheBlocksThatAreOut() {
        expand(8);
        List<Lease> out = get(5);
        list.close();
        Rig.assertNoLeak(rig.engine);
        assertThatThrownBy(() -> out.getFirst().write(0, 1)).hasMessageContaining("closed");
    }

    @Test
    void misuseThrows() {
        list.expand();
        Lease lease = get(1).getFirst();
        assertThatThrownBy(lease::get).hasMessageContaining("already");
        assertThatThrownBy(() -> lease.write(WORDS, 1)).isInstanceOf(IndexOutOfBoundsException.class);
        assertThatThrownBy(() -> lease.read(-1)).isInstanceOf(IndexOutOfBoundsException.class);
        lease.put();
        assertThatThrownBy(lease::put).hasMessageContaining("no block");
        assertThatThrownBy(() -> lease.read(0)).hasMessageContaining("no block");
    }
}
