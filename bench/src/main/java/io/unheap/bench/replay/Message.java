package io.unheap.bench.replay;

/**
 * The layout of an event on a ring of bytes.
 *
 * <pre>
 * 0 stamp   8 time   16 order id   24 size   32 price   40 symbol   44 type   45 side
 * </pre>
 */
final class Message {
    static final int STAMP = 0;
    static final int TIME = 8;
    static final int ID = 16;
    static final int SIZE = 24;
    static final int PRICE = 32;
    static final int SYMBOL = 40;
    static final int TYPE = 44;
    static final int SIDE = 45;
    static final int BYTES = 46;

    /** Allows 64 bytes for each message with its header. */
    static final int RING_BYTES = 64 * Channel.CAPACITY;

    private Message() {}
}
