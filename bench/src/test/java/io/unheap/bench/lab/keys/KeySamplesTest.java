package io.unheap.bench.lab.keys;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unheap.bench.lab.LabCell;
import io.unheap.bench.lab.Mix;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class KeySamplesTest {
    @Test
    void zipfKeysFollowTheLaw() {
        int[] draws = KeySamples.zipf(100, 1, 7);
        double harmonic =
                IntStream.rangeClosed(1, 100).mapToDouble(rank -> 1.0 / rank).sum();

        List<Long> counts = Arrays.stream(draws)
                .boxed()
                .collect(Collectors.groupingBy(Function.identity(), Collectors.counting()))
                .values()
                .stream()
                .sorted()
                .toList()
                .reversed();

        assertThat(Arrays.stream(draws)).allMatch(key -> key >= 0 && key < 100);
        assertThat((double) counts.get(0) / draws.length).isCloseTo(1 / harmonic, within(0.01));
        assertThat((double) counts.get(1) / draws.length).isCloseTo(0.5 / harmonic, within(0.01));
    }

    @Test
    void distinctKeysDoNotRepeat() {
        assertThat(KeySamples.distinct(1000, 900, 1)).hasSize(900).doesNotHaveDuplicates();
    }

    @Test
    void halfOfAStreamsKeysAreThoseThatAMapStartsWith() {
        LabCell cell = LabCell.of("map", "bucket-hash").withLoad(2000, Mix.READ_ONLY);
        Set<Long> present =
                IntStream.range(0, cell.prefill()).mapToObj(KeyStream::present).collect(Collectors.toSet());

        long hits = LongStream.generate(KeyStream.of(cell, 1)::next)
                .limit(100_000)
                .filter(present::contains)
                .count();

        assertThat(hits).isBetween(49_000L, 51_000L);
    }
}
