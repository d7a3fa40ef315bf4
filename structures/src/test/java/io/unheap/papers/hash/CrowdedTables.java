package io.unheap.papers.hash;

import io.unheap.MapAlgorithm;
import io.unheap.collections.LongMap;
import io.unheap.collections.Options;
import io.unheap.testing.Pair;
import io.unheap.testing.Rig;
import java.util.List;
import java.util.Set;

/** Maps that hold keys 1 and 2, have room for 3 and 4, and must resize or relocate to take 3. */
final class CrowdedTables {
    private static final CuckooLayout LAYOUT = CuckooLayout.of("00", "01", "01", "10");
    private static final Set<MapAlgorithm> ALGORITHMS =
            Set.of(MapAlgorithm.SPLIT_ORDERED, MapAlgorithm.CUCKOO, MapAlgorithm.GAO_GROOTE_HESSELINK);

    private CrowdedTables() {}

    static List<Pair> pairs() {
        return Pair.of("map").stream()
                .filter(pair -> ALGORITHMS.contains((MapAlgorithm) pair.algorithm()))
                .toList();
    }

    static LongMap create(Rig rig, Pair pair) {
        LongMap map = MapAlgorithm.CUCKOO.equals(pair.algorithm())
                ? LAYOUT.create(rig)
                : (LongMap) rig.create(pair.algorithm(), Options.DEFAULTS);
        map.put(1, 1);
        map.put(2, 2);
        return map;
    }
}
