package io.unheap.bench.replay;

import io.unheap.collections.EntryConsumer;

/** The control's book, which ignores every event. What is then measured is the queue, the clock and the machine. */
final class NoBook implements OrderBook {
    @Override
    public void apply(int type, int symbol, long id, long size, long price, boolean buy) {}

    @Override
    public void readTop(int symbol, EntryConsumer action) {}

    @Override
    public void forEachLevel(int symbol, boolean buy, EntryConsumer action) {}

    @Override
    public long liveOrders() {
        return 0;
    }

    @Override
    public long unknownOrders() {
        return 0;
    }
}
