package io.unheap.defaults.sortedmap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.unheap.algorithm.SortedMapCore;
import io.unheap.collections.LongSortedMap;
import io.unheap.facade.Instance;
import io.unheap.facade.SortedMapFacade;
import io.unheap.memory.Words;
import io.unheap.parts.WideNodes;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Rig;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class WideLeavesTest {
    /** A version that wrapped could make a stalled reader or writer take a later state for the one that it saw. */
    @ParameterizedTest
    @EnumSource(Scheme.class)
    void aLeafIsReplacedBeforeItsVersionWraps(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            LongSortedMap map = rig.own(rig.engine.newSortedMap());
            map.put(7, 0);
            Instance<SortedMapCore> instance = ((SortedMapFacade) map).instance();
            try (Guard guard = instance.gate().enter()) {
                long leaf = ((WideTree) instance.core()).findLeaf(guard, 7);
                Words.getAndAdd(WideLeaves.group(leaf), ((1L << 26) - 4) << 37); // three writes short of worn out
            }
            for (long sum = 1; sum <= 10; sum++) {
                assertEquals(sum, map.addAndGet(7, 1));
                assertThat(rig.engine.stats().totalRetiredBytes()).isEqualTo(sum <= 3 ? 0 : WideNodes.BYTES);
            }
        }
    }
}
