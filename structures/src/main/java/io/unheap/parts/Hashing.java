package io.unheap.parts;

/** The hash function of the tables. */
public final class Hashing {
    private Hashing() {}

    /** Returns a key's hash under a seed. For each seed it is one to one, and its high bits are the best mixed. */
    public static long hash(long key, long seed) {
        long bits = key ^ seed;
        bits = (bits ^ (bits >>> 32)) * 0xD6E8_FEB8_6659_FD93L;
        return (bits ^ (bits >>> 32)) * 0x9E37_79B9_7F4A_7C15L;
    }

    /** Returns the key that has this {@link #hash}. The factors are the inverses of its factors. */
    public static long unhash(long hash, long seed) {
        long bits = hash * 0xF1DE_83E1_9937_733DL;
        bits = (bits ^ (bits >>> 32)) * 0xCFEE_444D_8B59_A89BL;
        return bits ^ (bits >>> 32) ^ seed;
    }
}
