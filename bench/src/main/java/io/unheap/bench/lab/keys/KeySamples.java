package io.unheap.bench.lab.keys;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.ZipfDistribution;
import org.apache.commons.math3.random.Well19937c;

/**
 * All the ways in which the lab draws keys. Each is seeded, so every contender gets the same ones. Skewed keys are drawn
 * before the measurement, because a draw costs more than most operations.
 */
public final class KeySamples {
    private static final int FEWEST_DRAWS = 1 << 16;
    private static final int MOST_DRAWS = 1 << 23;

    private KeySamples() {}

    /** Returns the key with a number: spread over all 64 bits, so that no map gains from dense keys. */
    public static long scatter(long number) {
        long bits = number * 0xBF58_476D_1CE4_E5B9L;
        return bits ^ (bits >>> 29);
    }

    /** Returns {@code count} different keys from 0 up to {@code range}, in random order. */
    public static int[] distinct(int range, int count, long seed) {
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
     * Returns Zipf-distributed keys from 0 up to {@code range}, a power of two of them. Ranks are shuffled, or a sorted
     * list would have its hot keys at the front.
     */
    public static int[] zipf(int range, double exponent, long seed) {
        int[] byRank = distinct(range, range, seed);
        int count = Integer.highestOneBit(Math.clamp(8L * range, FEWEST_DRAWS, MOST_DRAWS));
        return zipfRanks(range, exponent, count, seed)
                .map(rank -> byRank[rank - 1])
                .toArray();
    }

    /** Draws ranks from 1 to {@code range} by Zipf's law. */
    static IntStream zipfRanks(int range, double exponent, int count, long seed) {
        ZipfDistribution ranks = new ZipfDistribution(new Well19937c(seed), range, exponent);
        return IntStream.generate(ranks::sample).limit(count);
    }

    /** Draws ranks from 0 up to {@code range} by the continuous power law, which is close to Zipf's. */
    static int[] powerLawRanks(long range, double exponent, int count, SplittableRandom random) {
        if (exponent == 1) {
            throw new IllegalArgumentException("the power law's formula has no exponent 1; take 0.99");
        }
        double top = Math.pow(range + 1.0, 1 - exponent) - 1;
        int[] ranks = new int[count];
        Arrays.setAll(ranks, i -> (int) Math.pow(random.nextDouble() * top + 1, 1 / (1 - exponent)) - 1);
        return ranks;
    }
}
