package io.unheap.bench.jmh;

import java.util.SplittableRandom;

/** One thread's stream of keys and choices, cheap enough not to show in the measurement. */
public final class Keys {
    private static final int ZIPF_DRAWS = 1 << 20;
    private static final double ZIPF_EXPONENT = 0.99;

    private final long range;
    private final int[] zipfDraws;
    private int nextDraw;
    private long state;

    /** Draws from twice {@code entries} keys, so that a map with the even-numbered ones is hit half the time. */
    Keys(int entries, boolean zipf, int thread) {
        SplittableRandom random = new SplittableRandom(thread);
        this.range = 2L * entries;
        this.state = random.nextLong();
        this.zipfDraws = new int[zipf ? ZIPF_DRAWS : 0];
        // The inverse of the continuous power law's distribution, which is close to Zipf's.
        double top = Math.pow(range + 1.0, 1 - ZIPF_EXPONENT) - 1;
        for (int i = 0; i < zipfDraws.length; i++) {
            zipfDraws[i] = (int) Math.pow(random.nextDouble() * top + 1, 1 / (1 - ZIPF_EXPONENT)) - 1;
        }
    }

    /** Returns the key with a number: spread over all 64 bits, so that no map gains from dense keys. */
    static long of(long number) {
        long bits = number * 0xBF58_476D_1CE4_E5B9L;
        return bits ^ (bits >>> 29);
    }

    long next() {
        state = state * 6364136223846793005L + 1442695040888963407L;
        return of(zipfDraws.length == 0 ? ((state >>> 32) * range) >>> 32 : zipfDraws[nextDraw++ & (ZIPF_DRAWS - 1)]);
    }

    /** Returns a number below 200 that goes with the last key. */
    int choice() {
        return (int) ((((state >>> 16) & 0xFFFF) * 200) >>> 16);
    }
}
