package io.unheap.bench.flow;

import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/**
 * Checks the first new orders under a header whose names are not known. Such a header may be LOBSTER's in another
 * language, or may put the id, the size and the price in another order. Any whole number is valid for each of the
 * three, so only their habits tell: ids seldom repeat, and prices are whole cents and larger than sizes, or at least
 * steadier.
 */
final class GuessedColumns {
    private static final int SAMPLE = 1000;
    private static final int FEWEST_TO_JUDGE_IDS = 8;
    private static final double CLEARLY_MORE = 1.3;
    private static final long CENT = 100;
    private static final long DOLLAR = 100 * CENT;

    private final Header header;
    private final List<Event> orders = new ArrayList<>();
    private boolean settled;

    GuessedColumns(Header header) {
        this.header = header;
        long guessed = Stream.of(Field.ID, Field.SIZE, Field.PRICE)
                .filter(header.unnamed()::contains)
                .count();
        settled = !header.mayReorder() || guessed < 2;
    }

    void see(Event event) {
        if (!settled && event.type() == Event.NEW_ORDER) {
            orders.add(event);
            if (orders.size() == SAMPLE) {
                settle();
            }
        }
    }

    /** Throws if the orders seen so far speak against LOBSTER's order of columns. */
    void settle() {
        if (settled) {
            return;
        }
        settled = true;
        if (header.unnamed().contains(Field.ID)
                && orders.size() >= FEWEST_TO_JUDGE_IDS
                && Math.max(distinct(Event::size), distinct(Event::price)) > CLEARLY_MORE * distinct(Event::id)) {
            throw header.inDoubt("in LOBSTER's order the order ids repeat more than the sizes or prices");
        }
        if (header.unnamed().contains(Field.ID) && areWholeCents(Event::id) && !areWholeCents(Event::price)) {
            throw header.inDoubt("in LOBSTER's order the order ids look like prices");
        }
        long larger =
                orders.stream().filter(order -> order.size() > order.price()).count();
        if (2 * larger > orders.size() && spread(Event::price) >= spread(Event::size)) {
            throw header.inDoubt("in LOBSTER's order the sizes look like prices");
        }
    }

    private boolean areWholeCents(ToLongFunction<Event> field) {
        return orders.stream().mapToLong(field).allMatch(value -> value >= DOLLAR && value % CENT == 0);
    }

    private long distinct(ToLongFunction<Event> field) {
        return orders.stream().mapToLong(field).distinct().count();
    }

    private double spread(ToLongFunction<Event> field) {
        LongSummaryStatistics values = orders.stream().mapToLong(field).summaryStatistics();
        return (double) values.getMax() / values.getMin();
    }
}
