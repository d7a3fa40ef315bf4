package io.unheap.bench.lab.contender;

/** A map of byte arrays that threads share. */
public interface SharedBytesMap {
    /** Returns a handle for the calling thread. */
    BytesMapContender handle();
}
