package io.unheap.collections;

/** The bounds of a sub-map. An exclusive bound is kept as given, because a further sub-map may share it. */
record KeyRange(long low, boolean lowInclusive, long high, boolean highInclusive) {
    static final KeyRange ALL = new KeyRange(Long.MIN_VALUE, true, Long.MAX_VALUE, true);

    boolean contains(long key) {
        return (lowInclusive ? key >= low : key > low) && (highInclusive ? key <= high : key < high);
    }

    boolean isEmpty() {
        return !contains(least());
    }

    /** Returns the least key in a range that is not empty. */
    long least() {
        return lowInclusive ? low : low + 1;
    }

    /** Returns the greatest key in a range that is not empty. */
    long greatest() {
        return highInclusive ? high : high - 1;
    }

    KeyRange from(long key, boolean inclusive) {
        requireWithin(key, inclusive);
        return new KeyRange(key, inclusive, high, highInclusive);
    }

    KeyRange upTo(long key, boolean inclusive) {
        requireWithin(key, inclusive);
        return new KeyRange(low, lowInclusive, key, inclusive);
    }

    KeyRange between(long first, boolean firstInclusive, long last, boolean lastInclusive) {
        requireWithin(first, firstInclusive);
        requireWithin(last, lastInclusive);
        if (first > last) {
            throw new IllegalArgumentException(
                    "fromKey must not come after toKey, but they are " + first + " and " + last);
        }
        return new KeyRange(first, firstInclusive, last, lastInclusive);
    }

    private void requireWithin(long key, boolean inclusive) {
        if (inclusive ? !contains(key) : (key < low || key > high)) {
            throw new IllegalArgumentException("key " + key + " is outside this view's range, " + low + " to " + high);
        }
    }
}
