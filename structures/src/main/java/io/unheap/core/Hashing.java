package io.unheap.core;

/** The hash function of the tables. */
public final class Hashing {
    private Hashing() {}

    /** Returns a key's hash under a seed. For each seed it is one to one, and its high bits are the best mixed. */
    public static long hash(long key, long seed) {
        long bits = key ^ seed;
        bits = (bits ^ (bits >>> 32)) * 0xD6E8_FEB8_6659_FD93L;
        return (bits ^ (bits >>> 32)) * 0x9E37_79B9_7F4A_7C15L;
    }
}
