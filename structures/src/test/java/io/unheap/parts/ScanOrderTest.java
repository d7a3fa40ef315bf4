package io.unheap.parts;

import static org.assertj.core.api.Assertions.assertThat;

import io.unheap.algorithm.Batch;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScanOrderTest {
    @ParameterizedTest
    @ValueSource(longs = {0, 1, 2, 3, 640, 4097})
    void scanCoversEachHashOnceHoweverItsCellsAreCut(long cells) {
        SplittableRandom random = new SplittableRandom(cells);

        Batch batch = new Batch().startAll();
        TreeMap<Long, Long> ranges = new TreeMap<>(Long::compareUnsigned);
        ScanOrder.begin(batch, cells);
        for (long before = -1; batch.position() != before; ) {
            before = batch.position();
            ScanOrder.begin(batch, 4 * cells); // as after the table has grown
            long first = ScanOrder.firstHash(batch);
            long limit = first | (-1L >>> random.nextInt(16));
            long last = ScanOrder.lastHash(batch) & limit;
            assertThat(ranges.put(first, last)).isNull();
            ScanOrder.advance(batch, last);
        }
        long next = 0;
        for (var range : ranges.entrySet()) {
            assertThat(range.getKey()).isEqualTo(next);
            next = range.getValue() + 1;
        }
        assertThat(next).as("past the last hash").isZero();
        assertThat(ranges).hasSizeGreaterThanOrEqualTo((int) cells / 2);
    }
}
