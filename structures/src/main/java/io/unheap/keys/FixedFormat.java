package io.unheap.keys;

import java.util.Comparator;
import java.util.List;
import java.util.function.LongFunction;
import java.util.function.ToLongFunction;

/**
 * Numbers, as big-endian words of a fixed size. A number's <em>rank</em> is a signed integer that sorts as the number
 * does. The word is the rank with its sign bit flipped, which turns signed order into unsigned.
 */
public final class FixedFormat<T extends Comparable<T>> implements KeyFormat<T> {
    public static final KeyFormat<Integer> INTEGER =
            new FixedFormat<>(Integer.class, Integer.BYTES, Integer::longValue, rank -> (int) rank);
    public static final KeyFormat<Long> LONG = new FixedFormat<>(Long.class, Long.BYTES, Long::longValue, rank -> rank);
    public static final KeyFormat<Double> DOUBLE = new FixedFormat<>(
            Double.class,
            Long.BYTES,
            number -> reflectNegative(Double.doubleToLongBits(number)),
            rank -> Double.longBitsToDouble(reflectNegative(rank)));

    private final Class<T> type;
    private final int bits;
    private final ToLongFunction<T> toRank;
    private final LongFunction<T> fromRank;

    private FixedFormat(Class<T> type, int size, ToLongFunction<T> toRank, LongFunction<T> fromRank) {
        this.type = type;
        this.bits = size * Byte.SIZE;
        this.toRank = toRank;
        this.fromRank = fromRank;
    }

    /** A double is a sign and a magnitude, so the bits of the negative ones run backwards. This undoes itself. */
    private static long reflectNegative(long word) {
        return word < 0 ? word ^ Long.MAX_VALUE : word;
    }

    @Override
    public Class<T> type() {
        return type;
    }

    @Override
    public Comparator<T> order() {
        return Comparator.naturalOrder();
    }

    @Override
    public void write(T key, KeyWriter out) {
        long word = toRank.applyAsLong(key) + signBit();
        for (int shift = bits - Byte.SIZE; shift >= 0; shift -= Byte.SIZE) {
            out.put((int) (word >>> shift));
        }
    }

    @Override
    public T read(KeyReader in) {
        long word = 0;
        for (int read = 0; read < bits; read += Byte.SIZE) {
            word = (word << Byte.SIZE) | in.next();
        }
        long rank = word - signBit();
        T key = fromRank.apply(rank);
        if (toRank.applyAsLong(key) != rank) {
            throw in.malformed("they hold a NaN other than the standard one");
        }
        return key;
    }

    private long signBit() {
        return 1L << (bits - 1);
    }

    @Override
    public void writePrefix(List<Object> leading, KeyWriter out) {
        throw new IllegalArgumentException(
                "Only tuples, strings and byte arrays have prefixes, and the keys are of type " + type.getSimpleName());
    }
}
