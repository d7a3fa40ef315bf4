package io.unheap.explorer;

import io.unheap.collections.LongMap;
import io.unheap.reclaim.Scheme;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.extension.ExtendWith;

/** Closing an engine takes several steps, and no thread may be told that it is closed and then be let in. */
@ExtendWith(Sandboxed.class)
class ClosingRacesTest {
    private static final class Cursors implements Model<LongMap> {
        @Override
        public Contents contents(LongMap map) {
            return Contents.of(map::forEach);
        }

        @Override
        public Call next(LongMap map, Dice dice) {
            return Keyed.scanAll("cursor", dice, action -> MapModel.walk(map.cursor(), action));
        }
    }

    @TestFactory
    Stream<DynamicTest> aCursorThrowsOrSeesEveryEntry() {
        return new Subject<>("closing:cursor", new Cursors(), (engine, dice) -> {
                    LongMap map = engine.newMap();
                    map.put(1, 1);
                    map.put(2, 2);
                    return map;
                })
                .inARow(2)
                .test(Scheme.HAZARD_POINTERS, 2_000);
    }
}
