package io.unheap.kafka;

/** A heap copy of an entry of a window or session store. */
@SuppressWarnings("ArrayRecordComponent") // never compared or hashed, and the bytes are handed on
record TimedRow(TimedKey id, byte[] value) {}
