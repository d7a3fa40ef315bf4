package io.unheap.os;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.jna.Pointer;
import java.util.BitSet;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SystemCallsTest {
    @BeforeEach
    void needsTheCalls() {
        assumeTrue(VirtualMemory.isAvailable(), "the calls are Linux's");
    }

    @Test
    void discardedPagesStayMappedAndReadAsZero() {
        long bytes = 4 * VirtualMemory.pageBytes();
        long address = VirtualMemory.reserve(bytes);
        Pointer memory = new Pointer(address);
        memory.setLong(0, 7);
        memory.setLong(bytes - 8, 9);
        assertThat(VirtualMemory.discard(address, VirtualMemory.pageBytes())).isTrue();
        assertThat(memory.getLong(0)).isZero();
        assertThat(memory.getLong(bytes - 8)).isEqualTo(9);
        VirtualMemory.vacate(address, bytes);
        assertThat(memory.getLong(bytes - 8)).isZero();
    }

    @Test
    void aRefusedReservationNamesTheRemedy() {
        assertThatIllegalStateException()
                .isThrownBy(() -> VirtualMemory.reserve(1L << 62))
                .withMessageContaining("lower maxBytes");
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
