package io.unheap.bench.replay;

import io.unheap.collections.EntryConsumer;

/**
 * The limit order books of one or more symbols, with one writer. Order ids are unique across symbols. Each side maps a
 * price to its shares, and never shows a level with none.
 */
public interface OrderBook {
    /** Applies the fields of an {@link io.unheap.bench.flow.Event}. */
    void apply(int type, int symbol, long id, long size, long price, boolean buy);

    /** Passes the price and shares of a symbol's best bid and of its best ask, where there is one. */
    void readTop(int symbol, EntryConsumer action);

    /** Passes the price and shares of each level of one side, from the lowest price up. */
    void forEachLevel(int symbol, boolean buy, EntryConsumer action);

    long liveOrders();

    /** Returns how many cancels, deletes and executions named an order that was not live. */
    long unknownOrders();
}
