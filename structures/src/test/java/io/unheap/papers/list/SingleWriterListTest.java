package io.unheap.papers.list;

import static io.unheap.papers.list.ListUnderTest.PATIENCE;
import static io.unheap.papers.list.ListUnderTest.advanceUntil;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.SetAlgorithm;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Frozen;
import io.unheap.testing.Rig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SingleWriterListTest {
    @Test
    void secondWriterWaitsForTheFirst() {
        try (Rig rig = new Rig(Scheme.HAZARD_POINTERS)) {
            ListUnderTest list = ListUnderTest.of(rig, SetAlgorithm.SINGLE_WRITER_LIST, 1, 2, 3, 4);
            try (Frozen first = new Frozen(0, () -> assertTrue(list.set().remove(2)))) {
                advanceUntil(first, () -> !list.linkedKeys().contains(2L));
                try (Frozen second =
                        new Frozen(PATIENCE, () -> assertTrue(list.set().remove(3)))) {
                    boolean waited = second.isInside() && list.linkedKeys().contains(3L);
                    advanceUntil(first, () -> !first.isInside());
                    assertTrue(waited);
                }
            }
            assertThat(list.linkedKeys()).containsExactly(1L, 4L);
        }
    }

    @ParameterizedTest
    @EnumSource
    void readerFinishesWhereverTheWriterStalls(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            ListUnderTest list = ListUnderTest.of(rig, SetAlgorithm.SINGLE_WRITER_LIST, 1, 2, 3);
            try (Frozen writer = new Frozen(
                    0, () -> assertTrue(list.set().remove(2) && list.set().add(2)))) {
                for (; writer.isInside(); writer.advance(1)) {
                    assertTrue(list.set().contains(3));
                }
            }
        }
    }
}
