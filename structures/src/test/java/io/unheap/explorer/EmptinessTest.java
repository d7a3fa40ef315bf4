package io.unheap.explorer;

import io.unheap.MapAlgorithm;
import io.unheap.collections.LongMap;
import io.unheap.reclaim.Scheme;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.extension.ExtendWith;

/** Tables that answer {@code isEmpty} from a count, while one key stays in and another comes and goes. */
@ExtendWith(Sandboxed.class)
class EmptinessTest {
    private static final long STAYS = 1;

    private static final class Toggling implements Model<LongMap> {
        @Override
        public Contents contents(LongMap map) {
            return Contents.of(map::forEach);
        }

        @Override
        public Call next(LongMap map, Dice dice) {
            long key = dice.key();
            long value = dice.value();
            return switch (dice.roll(6)) {
                case 0 -> Keyed.put(key, value, () -> map.put(key, value));
                case 1 -> Keyed.putIfAbsent(key, value, () -> map.putIfAbsent(key, value));
                case 2, 3 -> Keyed.remove(key, () -> map.remove(key));
                default ->
                    new Call("isEmpty").atomic(() -> Call.bit(map.isEmpty()), (now, empty) -> empty == 0 ? now : null);
            };
        }
    }

    @TestFactory
    Stream<DynamicTest> neverEmptyWhileAKeyStays() {
        return Stream.of(MapAlgorithm.BUCKET_HASH, MapAlgorithm.CUCKOO, MapAlgorithm.GAO_GROOTE_HESSELINK)
                .flatMap(algorithm -> new Subject<>("emptiness:" + algorithm.id(), new Toggling(), (engine, dice) -> {
                            LongMap map = engine.newMap(algorithm, 8);
                            map.put(STAYS, dice.value());
                            dice.useKeys(STAYS + 1);
                            return map;
                        })
                        .test(Scheme.HAZARD_POINTERS, 10_000));
    }
}
