package io.unheap.lincheck;

import io.unheap.MapAlgorithm;
import io.unheap.collections.LongMap;
import io.unheap.collections.NativeCollection;
import io.unheap.collections.SortedBytesMap;
import io.unheap.defaults.bytesmap.Colliding;
import io.unheap.defaults.queue.TinySegments;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Rig;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The defaults under the model checker at the moments when they change shape, which small scenarios never reach. */
@Tag("deep")
class RestructuringTest {
    private static void check(
            Class<? extends Checked> type, Class<?> model, Map<String, Function<Rig, NativeCollection>> shapes) {
        List<Checked.Target> targets = new ArrayList<>();
        for (Scheme scheme : Scheme.values()) {
            new TreeMap<>(shapes)
                    .forEach((name, shape) -> targets.add(new Checked.Target(name + ":" + scheme, scheme, shape)));
        }
        Checked.checkAll(Checked.nonBlockingOptions(model).actorsBefore(1), type, 1, targets);
    }

    /** Puts keys on both sides of the scenario's own 1 to 3, and then removes the outermost. */
    private static LongMap shaped(LongMap map, int added, int left) {
        around(added).forEach(key -> map.put(key, 0));
        around(added).skip(left).forEach(map::remove);
        return map;
    }

    private static SortedBytesMap shapedBytes(Rig rig, int added, int left) {
        SortedBytesMap map = rig.own(rig.engine.newSortedBytesMap());
        around(added).mapToObj(SortedBytesMapOperations::bytes).forEach(key -> map.put(key, key));
        around(added).skip(left).mapToObj(SortedBytesMapOperations::bytes).forEach(map::remove);
        return map;
    }

    private static LongStream around(int count) {
        return LongStream.range(0, count).map(i -> i % 2 == 0 ? 10 + i : -i);
    }

    private static LongMap twoBuckets(Rig rig) {
        return rig.own(rig.engine.newMap(MapAlgorithm.BUCKET_HASH, 1));
    }

    @Test
    void mapIsLinearizableWhileItSpillsGrowsAndShrinks() {
        Map<String, Function<Rig, NativeCollection>> shapes = Map.of(
                "growing", rig -> shaped(twoBuckets(rig), 7, 7),
                "half moved", rig -> shaped(twoBuckets(rig), 32, 32),
                "shrinking", rig -> shaped(twoBuckets(rig), 20, 8));
        check(MapOperations.class, MapOperations.Model.class, shapes);
        check(ShortcutOperations.class, ShortcutOperations.Model.class, shapes);
    }

    @Test
    void sortedMapIsLinearizableWhileItSplitsAndMerges() {
        check(
                SortedMapOperations.class,
                SortedMapOperations.Model.class,
                Map.of(
                        "splitting", rig -> shaped(rig.own(rig.engine.newSortedMap()), 29, 29),
                        "merging", rig -> shaped(rig.own(rig.engine.newSortedMap()), 32, 16)));
    }

    @Test
    void queuesAreLinearizableAcrossSegments() {
        check(
                QueueOperations.class,
                QueueOperations.Model.class,
                Map.of("tiny segments", rig -> rig.own(TinySegments.queue(rig.engine, Long.MAX_VALUE))));
    }

    @Test
    void bytesMapIsLinearizableWithAndWithoutCollisions() {
        check(
                BytesMapOperations.class,
                MapOperations.Model.class,
                Map.of(
                        "plain", rig -> rig.own(rig.engine.newBytesMap()),
                        "colliding", rig -> rig.own(Colliding.map(rig.engine))));
    }

    @Test
    void sortedBytesMapIsLinearizableWhileItSplitsAndMerges() {
        check(
                SortedBytesMapOperations.class,
                SortedMapOperations.Model.class,
                Map.of("splitting", rig -> shapedBytes(rig, 28, 28), "merging", rig -> shapedBytes(rig, 32, 16)));
    }

    @Test
    void longBytesMapIsLinearizable() {
        check(
                LongBytesMapOperations.class,
                MapOperations.Model.class,
                Map.of("plain", rig -> rig.own(rig.engine.newLongBytesMap())));
    }

    @Test
    void bytesQueueIsLinearizable() {
        check(
                BytesQueueOperations.class,
                QueueOperations.Model.class,
                Map.of("plain", rig -> rig.own(rig.engine.newBytesQueue())));
    }
}
