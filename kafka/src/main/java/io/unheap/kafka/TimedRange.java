package io.unheap.kafka;

import org.jspecify.annotations.Nullable;

/** The keys and times that a fetch of several keys asks for. All the bounds are inclusive, and a null key is none. */
@SuppressWarnings("ArrayRecordComponent") // never compared or hashed, and the bytes are not changed
record TimedRange(byte @Nullable [] firstKey, byte @Nullable [] lastKey, long from, long to, boolean forward) {
    TimedRange notBefore(long time) {
        return new TimedRange(firstKey, lastKey, Math.max(from, time), to, forward);
    }
}
