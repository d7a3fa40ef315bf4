package io.unheap.explorer;

import java.util.SplittableRandom;
import java.util.stream.LongStream;

/** An episode's random choices, and what a preparation or a model needs to know to make them well. */
public final class Dice {
    /** Values lie this far apart, so that adding a little to one never makes another. */
    static final long VALUE_STEP = 1000;

    final SplittableRandom random;
    /** What the collection holds as the history starts. */
    Contents start = Contents.of(entries -> {});

    int thread;
    private long[] keys = {1, 2, 3};
    private long lastValue;

    Dice(long seed) {
        random = new SplittableRandom(seed);
    }

    /** Returns a number from 0 up to, and without, {@code bound}. */
    public int roll(int bound) {
        return random.nextInt(bound);
    }

    /** Returns true once in {@code times}. */
    public boolean oneIn(int times) {
        return roll(times) == 0;
    }

    /** Sets the keys that the calls use. There should be few, so that calls meet. */
    public void useKeys(long... chosen) {
        keys = LongStream.of(chosen).distinct().sorted().toArray();
    }

    /** Returns the keys that the calls use, in ascending order. */
    public long[] keys() {
        return keys.clone();
    }

    public long key() {
        return keys[roll(keys.length)];
    }

    /** Returns a positive value that the episode has not had yet. */
    public long value() {
        lastValue += VALUE_STEP;
        return lastValue;
    }

    /** Returns a value that a key may well have. */
    public long likelyValue(long key) {
        long value = start.get(key);
        return value == Contents.NONE || oneIn(4) ? lastValue : value;
    }

    /** Returns what the collection holds as the history starts. */
    public Contents start() {
        return start;
    }

    /** Returns the number, from 0, of the thread whose call is being made up: for collections whose threads have roles. */
    public int thread() {
        return thread;
    }
}
