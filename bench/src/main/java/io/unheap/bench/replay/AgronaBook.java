package io.unheap.bench.replay;

import io.unheap.bench.flow.Event;
import io.unheap.collections.EntryConsumer;
import it.unimi.dsi.fastutil.longs.Long2ObjectRBTreeMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectSortedMap;
import java.util.List;
import java.util.stream.Stream;
import org.agrona.collections.Long2ObjectHashMap;

/**
 * The book on Agrona's hash map and fastutil's sorted map, laid out as {@link JdkBook} is. Nothing is synchronised, so
 * only the writer may read it.
 */
final class AgronaBook implements OrderBook {
    private final Long2ObjectHashMap<AgronaOrder> orders = new Long2ObjectHashMap<>();
    private final List<Long2ObjectRBTreeMap<AgronaLevel>> bids;
    private final List<Long2ObjectRBTreeMap<AgronaLevel>> asks;
    private long unknownOrders;

    AgronaBook(int symbols) {
        bids = newSides(symbols);
        asks = newSides(symbols);
    }

    private static List<Long2ObjectRBTreeMap<AgronaLevel>> newSides(int symbols) {
        return Stream.generate(() -> new Long2ObjectRBTreeMap<AgronaLevel>())
                .limit(symbols)
                .toList();
    }

    @Override
    public void apply(int type, int symbol, long id, long size, long price, boolean buy) {
        switch (type) {
            case Event.NEW_ORDER -> place(symbol, id, size, price, buy);
            case Event.PARTIAL_CANCEL, Event.EXECUTION -> reduce(id, size);
            case Event.DELETE -> delete(id);
            default -> {}
        }
    }

    private void place(int symbol, long id, long size, long price, boolean buy) {
        Long2ObjectSortedMap<AgronaLevel> side = side(symbol, buy);
        AgronaLevel level = side.get(price);
        if (level == null) {
            level = new AgronaLevel(side, price);
            side.put(price, level);
        }
        level.add(size);
        AgronaOrder replaced = orders.put(id, new AgronaOrder(level, size));
        if (replaced != null) {
            replaced.level.add(-replaced.size);
        }
    }

    private void reduce(long id, long shares) {
        AgronaOrder order = orders.get(id);
        if (order != null && shares < order.size) {
            order.size -= shares;
            order.level.add(-shares);
        } else {
            delete(id);
        }
    }

    private void delete(long id) {
        AgronaOrder order = orders.remove(id);
        if (order != null) {
            order.level.add(-order.size);
        } else {
            unknownOrders++;
        }
    }

    private Long2ObjectSortedMap<AgronaLevel> side(int symbol, boolean buy) {
        return (buy ? bids : asks).get(symbol);
    }

    @Override
    public void readTop(int symbol, EntryConsumer action) {
        Long2ObjectSortedMap<AgronaLevel> buyers = bids.get(symbol);
        if (!buyers.isEmpty()) {
            buyers.get(buyers.lastLongKey()).passTo(action);
        }
        Long2ObjectSortedMap<AgronaLevel> sellers = asks.get(symbol);
        if (!sellers.isEmpty()) {
            sellers.get(sellers.firstLongKey()).passTo(action);
        }
    }

    @Override
    public void forEachLevel(int symbol, boolean buy, EntryConsumer action) {
        for (AgronaLevel level : side(symbol, buy).values()) {
            level.passTo(action);
        }
    }

    @Override
    public long liveOrders() {
        return orders.size();
    }

    @Override
    public long unknownOrders() {
        return unknownOrders;
    }

    private static final class AgronaOrder {
        final AgronaLevel level;
        long size;

        AgronaOrder(AgronaLevel level, long size) {
            this.level = level;
            this.size = size;
        }
    }

    private static final class AgronaLevel {
        private final Long2ObjectSortedMap<AgronaLevel> side;
        private final long price;
        private long shares;

        AgronaLevel(Long2ObjectSortedMap<AgronaLevel> side, long price) {
            this.side = side;
            this.price = price;
        }

        void add(long change) {
            shares += change;
            if (shares == 0) {
                side.remove(price);
            }
        }

        void passTo(EntryConsumer action) {
            action.accept(price, shares);
        }
    }
}
