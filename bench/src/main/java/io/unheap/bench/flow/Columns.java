package io.unheap.bench.flow;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Where a row keeps each field, and which values make sense there.
 *
 * @param width how many columns a row may have
 */
record Columns(int time, int type, int id, int size, int price, int side, int width) {
    /** Newer files have a seventh column of text. */
    static final Columns LOBSTER = new Columns(0, 1, 2, 3, 4, 5, 7);

    /** Returns the order that a header gives, if it names each of the six fields once. */
    static Optional<Columns> named(List<String> header) {
        List<String> names = header.stream()
                .map(name -> name.toLowerCase(Locale.ROOT).replaceAll("\\(.*\\)|[^a-z]", ""))
                .toList();
        Columns columns = new Columns(
                find(names, "time|timestamp|seconds.*"),
                find(names, "(event|message|order)?type|event"),
                find(names, "(order)?id|order"),
                find(names, "size|shares|quantity|qty|volume"),
                find(names, "price"),
                find(names, "direction|side"),
                Math.max(header.size(), LOBSTER.width));
        return columns.positions().allMatch(position -> position >= 0) ? Optional.of(columns) : Optional.empty();
    }

    private static int find(List<String> names, String pattern) {
        int[] matches = IntStream.range(0, names.size())
                .filter(column -> names.get(column).matches(pattern))
                .toArray();
        return matches.length == 1 ? matches[0] : -1;
    }

    private IntStream positions() {
        return IntStream.of(time, type, id, size, price, side);
    }

    Event read(List<String> cells) {
        requireWidth(cells);
        String seconds = cells.get(time);
        long nanos = Numbers.nanos("time", seconds);
        long kind = Numbers.whole("event type", cells.get(type), seconds);
        if (kind < Event.NEW_ORDER || kind > Event.HALT) {
            throw new BadRowException("event type", cells.get(type), "is not from 1 to 7");
        }
        long order = Numbers.whole("order id", cells.get(id), seconds);
        long shares = Numbers.whole("size", cells.get(size), seconds);
        long limit = Numbers.whole("price (dollars x 10,000)", cells.get(price), seconds);
        long direction = Numbers.whole("side", cells.get(side), seconds);

        boolean changesBook = kind < Event.HIDDEN_EXECUTION;
        long fewestShares = kind == Event.NEW_ORDER ? 1 : changesBook ? 0 : -1;
        if (shares < fewestShares || shares > Event.MAX_SIZE) {
            throw new BadRowException("size", cells.get(size), "is not from " + fewestShares + " to " + Event.MAX_SIZE);
        }
        if (kind == Event.NEW_ORDER && limit <= 0) {
            throw new BadRowException("price", cells.get(price), "of a new order is not positive");
        }
        if (direction != 1 && direction != -1 && (changesBook || direction != 0)) {
            throw new BadRowException("side", cells.get(side), "is neither 1 (buy) nor -1 (sell)");
        }
        return new Event(nanos, (int) kind, order, shares, limit, direction == 1);
    }

    /** Text may spill past the last column. Numbers there mean two rows run together, or some other kind of file. */
    private void requireWidth(List<String> cells) {
        int needed = positions().max().orElseThrow() + 1;
        if (cells.size() < needed || (cells.size() > width && Cells.numbers(cells.subList(width, cells.size())) > 1)) {
            throw new BadRowException("expected " + needed + " columns (time, event type, order id, size, price, side)"
                    + ", found " + cells.size());
        }
    }
}
