package io.unheap.bench.replay;

import io.unheap.bench.flow.Event;
import io.unheap.collections.EntryConsumer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The book on the JDK's concurrent collections. Any thread may read its top. A level is a mutable object and an order
 * points to its level, so an order that leaves searches the skip list only if it was the last at its price. That is
 * faster than {@code merge} on boxed sums.
 */
public final class JdkBook implements OrderBook {
    private final ConcurrentHashMap<Long, JdkOrder> orders = new ConcurrentHashMap<>();
    private final List<ConcurrentSkipListMap<Long, JdkLevel>> bids;
    private final List<ConcurrentSkipListMap<Long, JdkLevel>> asks;
    private long unknownOrders;

    /** Makes an empty book. */
    public JdkBook(int symbols) {
        bids = newSides(symbols);
        asks = newSides(symbols);
    }

    private static List<ConcurrentSkipListMap<Long, JdkLevel>> newSides(int symbols) {
        return Stream.generate(() -> new ConcurrentSkipListMap<Long, JdkLevel>())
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
        ConcurrentSkipListMap<Long, JdkLevel> side = side(symbol, buy);
        JdkLevel level = side.get(price);
        if (level == null) {
            level = new JdkLevel(side, price, size);
            side.put(price, level);
        } else {
            level.add(size);
        }
        JdkOrder replaced = orders.put(id, new JdkOrder(level, size));
        if (replaced != null) {
            replaced.level.add(-replaced.size);
        }
    }

    private void reduce(long id, long shares) {
        JdkOrder order = orders.get(id);
        if (order != null && shares < order.size) {
            orders.put(id, new JdkOrder(order.level, order.size - shares));
            order.level.add(-shares);
        } else {
            delete(id);
        }
    }

    private void delete(long id) {
        JdkOrder order = orders.remove(id);
        if (order != null) {
            order.level.add(-order.size);
        } else {
            unknownOrders++;
        }
    }

    private ConcurrentSkipListMap<Long, JdkLevel> side(int symbol, boolean buy) {
        return (buy ? bids : asks).get(symbol);
    }

    @Override
    public void readTop(int symbol, EntryConsumer action) {
        pass(bids.get(symbol).lastEntry(), action);
        pass(asks.get(symbol).firstEntry(), action);
    }

    private static void pass(Map.@Nullable Entry<Long, JdkLevel> entry, EntryConsumer action) {
        if (entry != null) {
            action.accept(entry.getKey(), entry.getValue().shares);
        }
    }

    @Override
    public void forEachLevel(int symbol, boolean buy, EntryConsumer action) {
        side(symbol, buy).forEach((price, level) -> action.accept(price, level.shares));
    }

    @Override
    public long liveOrders() {
        return orders.mappingCount();
    }

    @Override
    public long unknownOrders() {
        return unknownOrders;
    }

    private record JdkOrder(JdkLevel level, long size) {}

    private static final class JdkLevel {
        private final ConcurrentSkipListMap<Long, JdkLevel> side;
        private final long price;
        private volatile long shares;

        JdkLevel(ConcurrentSkipListMap<Long, JdkLevel> side, long price, long shares) {
            this.side = side;
            this.price = price;
            this.shares = shares;
        }

        /** Only the writer calls it. An emptied level is not zeroed, as a reader may hold it. */
        void add(long change) {
            long sum = shares + change;
            if (sum == 0) {
                side.remove(price);
            } else {
                shares = sum;
            }
        }
    }
}
