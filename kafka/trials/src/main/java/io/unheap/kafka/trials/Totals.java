package io.unheap.kafka.trials;

import java.nio.ByteBuffer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;

/** The sums over some orders. One order is the totals of itself. */
record Totals(long orders, long shares, long cents) {
    static Totals ofOrder(long shares, long priceCents) {
        return new Totals(1, shares, shares * priceCents);
    }

    Totals plus(Totals other) {
        return new Totals(orders + other.orders, shares + other.shares, cents + other.cents);
    }

    /** Neither trial deletes, so it takes no nulls. */
    static Serde<Totals> serde() {
        return Serdes.serdeFrom(
                (topic, totals) -> ByteBuffer.allocate(3 * Long.BYTES)
                        .putLong(totals.orders)
                        .putLong(totals.shares)
                        .putLong(totals.cents)
                        .array(),
                (topic, bytes) -> {
                    ByteBuffer buffer = ByteBuffer.wrap(bytes);
                    return new Totals(buffer.getLong(), buffer.getLong(), buffer.getLong());
                });
    }
}
