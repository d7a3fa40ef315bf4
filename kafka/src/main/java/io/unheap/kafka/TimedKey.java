package io.unheap.kafka;

/**
 * What names an entry of a window or session store.
 *
 * @param time the time by which it expires: a window's start, or a session's end
 * @param tail what tells apart the entries of one key and time: a duplicate's number, or a session's start
 */
@SuppressWarnings("ArrayRecordComponent") // never compared or hashed, and the bytes are not changed
record TimedKey(byte[] key, long time, long tail) {}
