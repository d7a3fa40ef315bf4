package io.unheap.defaults.sortedbytesmap;

import static org.assertj.core.api.Assertions.assertThat;

import io.unheap.bytes.Ranges;
import io.unheap.bytes.Records;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Rig;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TemplatesTest {
    /** Returns the heads of some keys, under the template that others make. */
    private static List<Long> heads(List<byte[]> members, List<byte[]> keys) {
        try (Rig rig = new Rig(Scheme.HAZARD_POINTERS);
                Guard guard = rig.engine.newGate(1).enter()) {
            long template = guard.allocateBlock(1_024);
            long record = template + Templates.BYTES;
            Templates.Maker maker = new Templates.Maker();
            for (byte[] member : members) {
                Records.write(record, member, Ranges.keyRange(member), member, Ranges.valueRange(member));
                maker.add(record);
            }
            maker.write(template);
            List<Long> heads = keys.stream()
                    .map(key -> Templates.head(template, new SearchKey().of(key, Ranges.keyRange(key))))
                    .toList();
            guard.freeBlock(template);
            return heads;
        }
    }

    @ParameterizedTest
    @EnumSource
    void headsNeverContradictTheOrderOfAnyKeys(KeyShape shape) {
        SplittableRandom random = new SplittableRandom(2);
        for (int members : new int[] {0, 1, 2, 3, 5, 29}) {
            List<byte[]> keys = Stream.concat(Stream.generate(() -> shape).limit(300), Stream.of(KeyShape.values()))
                    .map(any -> any.next(random))
                    .sorted(Arrays::compareUnsigned)
                    .toList();
            assertThat(heads(keys.subList(100, 100 + members), keys)).isSorted();
        }
    }

    @Test
    void keysThatDifferEarlyAndThenShareALongRunGetHeadsOfTheirOwn() {
        List<byte[]> keys = IntStream.range(0, 29)
                .mapToObj(index -> KeyShape.series("checkout", 99 + index / 15, (985 + index) % 1_000))
                .toList();
        assertThat(heads(keys, keys)).isSorted().doesNotHaveDuplicates();
    }
}
