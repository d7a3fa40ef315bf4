package io.unheap.memory;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PointersTest {
    private static final long BASE = 0x7F00_0000_0000L;
    private static final long LAST_NODE = BASE + (64L << 30) - 16;
    private static final long LAST_TAG = (1L << 30) - 1;

    @Test
    void offsetMarksAndTagKeepOutOfEachOthersWay() {
        long pointer = Pointers.withTag(Pointers.withMarks(Pointers.to(BASE, LAST_NODE), Pointers.FLAG), LAST_TAG);
        assertThat(Pointers.address(BASE, pointer)).isEqualTo(LAST_NODE);
        assertThat(Pointers.tag(pointer)).isEqualTo(LAST_TAG);
        assertThat(Pointers.isFlagged(pointer)).isTrue();
        assertThat(Pointers.isMarked(pointer)).isFalse();
    }

    @Test
    void aMarkedAndTaggedNullIsStillNull() {
        long pointer = Pointers.withTag(Pointers.withMarks(0, Pointers.MARK | Pointers.FLAG), 5);
        assertThat(Pointers.isNull(pointer)).isTrue();
        assertThat(Pointers.address(BASE, pointer)).isEqualTo(Pointers.NULL);
    }

    @Test
    void theTagWrapsAroundWithoutTouchingTheRest() {
        long node = Pointers.withMarks(Pointers.to(BASE, LAST_NODE), Pointers.MARK);
        assertThat(Pointers.succeeding(Pointers.withTag(0, LAST_TAG), node)).isEqualTo(node);
    }
}
