package io.unheap.bytes;

/**
 * The hash of a key. It depends on the key's bytes alone, whatever holds them, and cannot be steered without knowing the
 * two secrets. The bytes are taken as little-endian words. The last word has from one to eight of them, with zeros above,
 * and goes to {@link #finish}; the others go to {@link #add}.
 */
public record KeyHash(long seed, long secret) {
    public long start(int length) {
        return add(seed, length);
    }

    public long add(long hash, long word) {
        long mixed = hash ^ word;
        return (mixed * secret) ^ Math.unsignedMultiplyHigh(mixed, secret);
    }

    /** Returns the hash of up to 16 bytes, given as two words with zeros after them. */
    public long ofShort(int length, long low, long high) {
        return length > Long.BYTES ? finish(add(start(length), low), high) : finish(start(length), low);
    }

    /** The last word needs no mixing here, because the index mixes the whole. */
    public static long finish(long hash, long lastWord) {
        return hash ^ lastWord;
    }
}
