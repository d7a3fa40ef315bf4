package io.unheap.reclaim;

/** SplitMix64, for callers that keep the state themselves: add {@link #GAMMA} to it, and {@link #mix} the sum. */
final class SplitMix {
    static final long GAMMA = 0x9E37_79B9_7F4A_7C15L;

    private SplitMix() {}

    static long mix(long state) {
        long bits = (state ^ (state >>> 30)) * 0xBF58_476D_1CE4_E5B9L;
        bits = (bits ^ (bits >>> 27)) * 0x94D0_49BB_1331_11EBL;
        return bits ^ (bits >>> 31);
    }
}
