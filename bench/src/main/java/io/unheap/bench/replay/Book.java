package io.unheap.bench.replay;

import org.jspecify.annotations.Nullable;

/**
 * An order book at the end of a flow. Prices are in dollars times 10,000, and an empty side has no best price.
 *
 * @param unknownOrders how many cancels, deletes and executions named an order that was not live
 */
public record Book(
        long liveOrders,
        long unknownOrders,
        long bidLevels,
        long askLevels,
        long bidShares,
        long askShares,
        @Nullable Long bestBid,
        @Nullable Long bestAsk) {}
