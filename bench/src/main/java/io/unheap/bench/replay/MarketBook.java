package io.unheap.bench.replay;

import java.util.LongSummaryStatistics;

/**
 * The books of all symbols at the end of a flow, added up.
 *
 * @param checksum of the symbol, side, price and shares of every level, in hexadecimal
 */
public record MarketBook(long liveOrders, long unknownOrders, long levels, long shares, String checksum) {
    private static final long MULTIPLIER = 0x9E3779B97F4A7C15L;

    static MarketBook of(OrderBook book, int symbols) {
        LongSummaryStatistics levels = new LongSummaryStatistics();
        long[] checksum = {0};
        for (int side = 0; side < 2 * symbols; side++) {
            checksum[0] = mix(checksum[0], side);
            book.forEachLevel(side / 2, side % 2 == 0, (price, shares) -> {
                levels.accept(shares);
                checksum[0] = mix(mix(checksum[0], price), shares);
            });
        }
        return new MarketBook(
                book.liveOrders(),
                book.unknownOrders(),
                levels.getCount(),
                levels.getSum(),
                Long.toHexString(checksum[0]));
    }

    private static long mix(long checksum, long value) {
        return (Long.rotateLeft(checksum, 29) ^ value) * MULTIPLIER;
    }
}
