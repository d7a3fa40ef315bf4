package io.unheap.bench.replay;

import io.unheap.bench.flow.Event;
import io.unheap.bench.replay.Storage.Entries;
import io.unheap.bench.replay.Storage.SortedEntries;
import io.unheap.collections.EntryConsumer;
import java.util.LongSummaryStatistics;

/**
 * A limit order book with one writer and any number of readers of its top. Each side maps a price to its shares, and
 * never shows a level with none. The orders map an id to one word:
 *
 * <pre>
 * price (35 bits)   size (27 bits)   outsized (1)   buy (1)
 * </pre>
 *
 * An outsized order, one that does not fit, keeps its price and size in two maps of their own.
 */
final class OrderBook implements Event.Handler {
    private static final long BUY = 1;
    private static final long OUTSIZED = 2;
    private static final int SIZE_SHIFT = 2;
    private static final int PRICE_SHIFT = 29;
    private static final long MAX_PACKED_SIZE = (1L << (PRICE_SHIFT - SIZE_SHIFT)) - 1;
    private static final long MAX_PACKED_PRICE = -1L >>> PRICE_SHIFT;

    private final Entries orders;
    private final Entries outsizedPrices;
    private final Entries outsizedSizes;
    private final SortedEntries bids;
    private final SortedEntries asks;
    private long unknownOrders;

    OrderBook(Storage storage) {
        orders = storage.newMap();
        outsizedPrices = storage.newMap();
        outsizedSizes = storage.newMap();
        bids = storage.newSortedMap();
        asks = storage.newSortedMap();
    }

    @Override
    public void on(long time, int type, long id, long size, long price, boolean buy) {
        switch (type) {
            case Event.NEW_ORDER -> place(id, size, price, buy);
            case Event.PARTIAL_CANCEL, Event.EXECUTION -> reduce(id, size);
            case Event.DELETE -> delete(id);
            default -> {}
        }
    }

    private void place(long id, long size, long price, boolean buy) {
        boolean fits = size <= MAX_PACKED_SIZE && price <= MAX_PACKED_PRICE;
        long order = (fits ? (price << PRICE_SHIFT) | (size << SIZE_SHIFT) : OUTSIZED) | (buy ? BUY : 0);
        long replaced = orders.put(id, order);
        if (replaced != Entries.ABSENT) {
            withdraw(id, replaced);
        }
        if (!fits) {
            outsizedPrices.put(id, price);
            outsizedSizes.put(id, size);
        }
        sideOf(order).add(price, size);
    }

    private void reduce(long id, long shares) {
        long order = orders.get(id);
        if (order == Entries.ABSENT || shares >= sizeOf(id, order)) {
            delete(id);
            return;
        }
        if (isOutsized(order)) {
            outsizedSizes.add(id, -shares);
        } else {
            orders.put(id, order - (shares << SIZE_SHIFT));
        }
        sideOf(order).add(priceOf(id, order), -shares);
    }

    private void delete(long id) {
        long order = orders.remove(id);
        if (order == Entries.ABSENT) {
            unknownOrders++;
        } else {
            withdraw(id, order);
        }
    }

    /** Takes what is left of an order off its level. */
    private void withdraw(long id, long order) {
        SortedEntries side = sideOf(order);
        long price = priceOf(id, order);
        long left = side.get(price) - sizeOf(id, order);
        if (left == 0) {
            side.remove(price);
        } else {
            side.put(price, left);
        }
        if (isOutsized(order)) {
            outsizedPrices.remove(id);
            outsizedSizes.remove(id);
        }
    }

    private static boolean isOutsized(long order) {
        return (order & OUTSIZED) != 0;
    }

    private SortedEntries sideOf(long order) {
        return (order & BUY) != 0 ? bids : asks;
    }

    private long priceOf(long id, long order) {
        return isOutsized(order) ? outsizedPrices.get(id) : order >>> PRICE_SHIFT;
    }

    private long sizeOf(long id, long order) {
        return isOutsized(order) ? outsizedSizes.get(id) : (order >>> SIZE_SHIFT) & MAX_PACKED_SIZE;
    }

    /** Passes the price and shares of the best bid and of the best ask, where there is one. Any thread may call it. */
    void readTop(EntryConsumer action) {
        bids.last(action);
        asks.first(action);
    }

    /** Walks the maps. Call it once the writer has stopped. */
    Book summary() {
        LongSummaryStatistics live = new LongSummaryStatistics();
        orders.forEach((id, order) -> live.accept(id));
        LongSummaryStatistics bidShares = sharesOf(bids);
        LongSummaryStatistics askShares = sharesOf(asks);
        Long[] best = new Long[2];
        bids.last((price, shares) -> best[0] = price);
        asks.first((price, shares) -> best[1] = price);
        return new Book(
                live.getCount(),
                unknownOrders,
                bidShares.getCount(),
                askShares.getCount(),
                bidShares.getSum(),
                askShares.getSum(),
                best[0],
                best[1]);
    }

    private static LongSummaryStatistics sharesOf(SortedEntries side) {
        LongSummaryStatistics levels = new LongSummaryStatistics();
        side.forEach((price, shares) -> levels.accept(shares));
        return levels;
    }
}
