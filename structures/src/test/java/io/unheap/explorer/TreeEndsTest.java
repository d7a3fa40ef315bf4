package io.unheap.explorer;

import static io.unheap.explorer.Contents.NONE;

import io.unheap.Engine;
import io.unheap.collections.EntryConsumer;
import io.unheap.collections.LongMap;
import io.unheap.collections.LongSortedMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.extension.ExtendWith;

/** The ends of the default sorted map: their links, the dropping of an emptied leaf, and polls. */
@ExtendWith(Sandboxed.class)
class TreeEndsTest {
    /** A map's calls and polls. It has no scans, whose check assumes that only the scenario's keys change. */
    private static final class Polls implements Model<LongMap> {
        private final MapModel others = new MapModel();

        @Override
        public Contents contents(LongMap map) {
            return others.contents(map);
        }

        @Override
        public Call next(LongMap map, Dice dice) {
            while (!dice.oneIn(4)) {
                Call call = others.next(map, dice);
                if (!call.toString().matches("(scan|cursor|forEach).*")) {
                    return call;
                }
            }
            return poll((LongSortedMap) map, dice.oneIn(2));
        }

        private static Call poll(LongSortedMap map, boolean last) {
            long[] entry = {NONE, NONE};
            EntryConsumer keep = (key, value) -> {
                entry[0] = key;
                entry[1] = value;
            };
            return new Call(last ? "pollLast" : "pollFirst").doing(call -> {
                boolean found = last ? map.pollLast(keep) : map.pollFirst(keep);
                call.saw(entry[0], (now, key) -> key == now.key(last ? now.size() - 1 : 0) ? now : null);
                if (found) {
                    call.thenSaw(
                            entry[1], (now, value) -> now.get(entry[0]) == value ? now.with(entry[0], NONE) : null);
                }
            });
        }
    }

    @TestFactory
    Stream<DynamicTest> anEndLeafComesAndGoes() {
        return Stream.concat(
                new Subject<>("tree:emptying-an-end", new MapModel(), TreeEndsTest::withOneKeyInAnEndLeaf).tests(9_000),
                new Subject<>("tree:polled", new Polls(), TreeEndsTest::withOneKeyInAnEndLeaf).tests(5_000));
    }

    /** Two leaves. The outer has one key, and the calls get it and the keys on both sides of the edge between them. */
    private static LongMap withOneKeyInAnEndLeaf(Engine engine, Dice dice) {
        LongSortedMap map = engine.newSortedMap();
        long step = dice.oneIn(2) ? 10 : -10;
        for (long i = 1; i <= 30; i++) {
            map.put(1_000 + i * step, i);
        }
        for (long i = 27; i <= 30; i++) {
            map.remove(1_000 + i * step);
        }
        long lone = 1_000 + 26 * step;
        dice.useKeys(lone, lone + step, lone - step);
        return map;
    }
}
