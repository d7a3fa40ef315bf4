package io.unheap.os;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.jna.Pointer;
import java.util.BitSet;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SystemCallsTest {
    @BeforeEach
    void needsTheCalls() {
        assumeTrue(VirtualMemory.isAvailable(), "the calls are Linux's");
    }

    @Test
    void discardedPagesStayMappedAndReadAsZero() {
        VirtualMemory system = new VirtualMemory(Kernel.LINUX);
        long bytes = 4 * system.pageBytes();
        long address = system.reserve(bytes, bytes);
        assertThat(address % bytes).isZero();
        system.occupy(address, bytes);
        Pointer memory = new Pointer(address);
        memory.setLong(0, 7);
        memory.setLong(bytes - 8, 9);
        assertThat(system.discard(address, system.pageBytes())).isTrue();
        assertThat(memory.getLong(0)).isZero();
        assertThat(system.reserveAt(address, bytes)).isFalse();
        assertThat(memory.getLong(bytes - 8)).isEqualTo(9);
        assertThat(system.vacate(address, bytes)).isTrue();
        assertThat(memory.getLong(bytes - 8)).isZero();
    }

    @Test
    void aRefusedReservationNamesTheRemedy() {
        assertThatIllegalStateException()
                .isThrownBy(() -> new VirtualMemory(Kernel.LINUX).reserve(1L << 62, 1 << 21))
                .withMessageContaining("lower maxBytes");
    }

    @Test
    void anythingThatJnaThrowsMeansPortableMemory() {
        assertThat(Libc.bind(() -> {
                    throw new Error("There is an incompatible JNA native library installed on this system");
                }))
                .isFalse();
    }

    @Test
    void aRefusedBarrierBecomesAHandshake() {
        AtomicInteger handshakes = new AtomicInteger();
        ProcessBarrier.run(() -> true, handshakes::incrementAndGet);
        assertThat(handshakes).hasValue(0);
        ProcessBarrier.run(() -> false, handshakes::incrementAndGet);
        assertThat(handshakes).hasValue(1);
    }

    @Test
    void aRefusedAffinityChangesNothing() {
        BitSet all = Affinity.allowed();
        assertThat(Affinity.confine(new BitSet())).isFalse();
        assertThat(Affinity.allowed()).isEqualTo(all);
    }

    @Test
    void aThreadCanBeConfinedToOneCpuAndFreedAgain() {
        BitSet all = Affinity.allowed();
        BitSet one = new BitSet();
        one.set(all.nextSetBit(0));
        assertThat(Affinity.confine(one)).isTrue();
        assertThat(Affinity.allowed()).isEqualTo(one);
        assertThat(Affinity.confine(all)).isTrue();
    }
}
