package io.unheap.papers.skiplist;

import static io.unheap.memory.Pointers.NULL;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.unheap.memory.Words;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Scheme;
import io.unheap.reclaim.Shape;
import io.unheap.testing.Rig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Shapes whose links come last, as those of towers do. */
class TrailingLinksTest {
    private static final long FIELD = 8;
    private static final long LINK = 16;
    private static final Shape NODE = Shape.withLinksAt(LINK, 1);

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void aReusedNodeHasNullLinksAndOnRequestZeroFields(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            for (int round = 0; round < 3; round++) {
                try (Guard guard = rig.engine.newGate(2).enter()) {
                    long first = guard.tryAllocateZeroed(0, NODE, NODE.bytes());
                    long second = guard.tryAllocateZeroed(1, NODE, NODE.bytes());
                    for (long node : new long[] {first, second}) {
                        assertEquals(0, Words.get(node + FIELD));
                        assertEquals(NULL, guard.node(guard.peek(node + LINK)));
                        Words.set(node + FIELD, -1);
                    }
                    guard.store(first + LINK, second);
                    guard.discard(second);
                    guard.discard(first);
                }
            }
        }
    }

    @Test
    void linksMustBeAlignedAndClearOfTheHeader() {
        assertThatIllegalArgumentException().isThrownBy(() -> Shape.withLinksAt(0, 2));
        assertThatIllegalArgumentException().isThrownBy(() -> Shape.withLinksAt(12, 2));
    }
}
