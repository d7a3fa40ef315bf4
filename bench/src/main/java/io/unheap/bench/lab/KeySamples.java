package io.unheap.bench.lab;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.ZipfDistribution;
import org.apache.commons.math3.random.Well19937c;

/** Seeded keys from 0 up to a range. */
final class KeySamples {
    private static final int FEWEST_DRAWS = 1 << 16;
    private static final int MOST_DRAWS = 1 << 23;

    private KeySamples() {}

    /** Returns {@code count} different keys in random order. */
    static int[] distinct(int range, int count, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int[] keys = IntStream.range(0, range).toArray();
        for (int i = 0; i < count; i++) {
            int other = random.nextInt(i, range);
            int key = keys[other];
            keys[other] = keys[i];
            keys[i] = key;
        }
        return Arrays.copyOf(keys, count);
    }

    /**
     * Returns Zipf-distributed keys, a power of two of them. They are drawn beforehand because a draw costs more than
     * most operations. Ranks are shuffled, or a sorted list would have its hot keys at the front.
     */
    static int[] zipf(int range, double exponent, long seed) {
        int[] byRank = distinct(range, range, seed);
        ZipfDistribution ranks = new ZipfDistribution(new Well19937c(seed), range, exponent);
        int[] draws = new int[Integer.highestOneBit(Math.clamp(8L * range, FEWEST_DRAWS, MOST_DRAWS))];
        Arrays.setAll(draws, i -> byRank[ranks.sample() - 1]);
        return draws;
    }
}
