package io.unheap.papers.list;

import static io.unheap.papers.list.ListUnderTest.PATIENCE;
import static io.unheap.papers.list.ListUnderTest.advanceUntil;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.SetAlgorithm;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Frozen;
import io.unheap.testing.Rig;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What searches do about nodes whose removers have marked them and stalled. */
class MarkedNodesTest {
    private static final long NODE_BYTES = 32;

    @ParameterizedTest
    @EnumSource
    void harrisListUnlinksARunInOneStepAndRetiresAllOfIt(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            ListUnderTest list = ListUnderTest.of(rig, SetAlgorithm.HARRIS_LIST, 1, 2, 3, 4, 5);
            list.mark(2, 4);
            long live = rig.engine.stats().liveBytes();
            try (Frozen reader = new Frozen(0, () -> assertTrue(list.set().contains(5)))) {
                advanceUntil(reader, () -> list.linkedKeys().size() < 5);
                assertThat(list.linkedKeys()).containsExactly(1L, 5L);
            }
            assertEquals(live - 3 * NODE_BYTES, rig.engine.stats().liveBytes());
        }
    }

    @ParameterizedTest
    @EnumSource
    void harrisSearchSurvivesItsRunBeingUnlinkedAndReused(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            boolean inside = true;
            for (int accesses = 0; inside; accesses++) {
                ListUnderTest list = ListUnderTest.of(rig, SetAlgorithm.HARRIS_LIST, 1, 2, 3, 4, 5);
                list.mark(2, 4);
                try (Frozen remover =
                        new Frozen(accesses, () -> assertTrue(list.set().remove(5)))) {
                    inside = remover.isInside();
                    assertFalse(list.set().contains(3));
                    rig.engine.reclaim();
                    assertTrue(
                            list.set().add(4) && list.set().add(3) && list.set().add(2));
                }
                assertThat(list.linkedKeys()).containsExactly(1L, 2L, 3L, 4L);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "LAZY_LIST, false",
        "MICHAEL_LIST_WAIT_FREE_READ, false",
        "VALUE_BASED_LIST, true",
        "READ_COPY_LIST, true"
    })
    void readerNeitherWaitsForAStalledRemoverNorHelpsIt(SetAlgorithm algorithm, boolean markedKeyIsPresent) {
        for (Scheme scheme : algorithm.schemes()) {
            try (Rig rig = new Rig(scheme)) {
                ListUnderTest list = ListUnderTest.of(rig, algorithm, 1, 2, 3);
                try (Frozen remover = new Frozen(0, () -> assertTrue(list.set().remove(2)))) {
                    advanceUntil(remover, () -> list.isMarked(2));
                    try (Frozen reader = new Frozen(PATIENCE, () -> {
                        assertTrue(list.set().contains(3));
                        assertEquals(markedKeyIsPresent, list.set().contains(2));
                    })) {
                        assertFalse(reader.isInside(), scheme.id());
                    }
                    assertThat(list.linkedKeys()).containsExactly(1L, 2L, 3L);
                    assertEquals(markedKeyIsPresent ? 3 : 2, list.set().size());
                }
            }
        }
    }
}
