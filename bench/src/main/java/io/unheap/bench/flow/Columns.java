package io.unheap.bench.flow;

import java.util.List;
import java.util.function.Predicate;

/** Where a row keeps each field, and which values make sense there. */
final class Columns {
    private final int time;
    private final int type;
    private final int id;
    private final int size;
    private final int price;
    private final int side;
    private final List<Integer> gaps;
    private final int needed;
    private final int width;
    private final int spareNumbers;

    /**
     * Describes the rows of one file.
     *
     * @param places the column of each {@link Field}, in order
     * @param gaps columns that were passed over for being empty, and so must stay empty
     * @param width how many columns a row may have, beside text that spills past them
     * @param spareNumbers how many numbers there may be in what spills
     */
    Columns(List<Integer> places, List<Integer> gaps, int width, int spareNumbers) {
        time = places.get(0);
        type = places.get(1);
        id = places.get(2);
        size = places.get(3);
        price = places.get(4);
        side = places.get(5);
        needed = places.stream().mapToInt(Integer::intValue).max().orElseThrow() + 1;
        this.gaps = gaps;
        this.width = width;
        this.spareNumbers = spareNumbers;
    }

    /** Scores how much a row looks like an event in these columns. The type and the side are the most telling. */
    int likeness(List<String> cells) {
        if (cells.size() < needed) {
            return 0;
        }
        return score(cells.get(time), Times::looksLikeOne, 1)
                + score(cells.get(type), cell -> cell.matches("[1-7]([.,]0*)?"), 3)
                + score(cells.get(id), Numbers::looksNumeric, 1)
                + score(cells.get(size), Numbers::looksNumeric, 1)
                + score(cells.get(price), Numbers::looksNumeric, 1)
                + score(cells.get(side), cell -> cell.matches("-?1([.,]0*)?"), 2);
    }

    /** A cell that is wrong counts for a little more than an empty one, and only to break a tie. */
    private static int score(String cell, Predicate<String> looksRight, int weight) {
        return looksRight.test(cell) ? weight * Field.ALL.size() : cell.isEmpty() ? 0 : 1;
    }

    Event read(List<String> cells, Times times) {
        requireShape(cells);
        String seconds = cells.get(time);
        long nanos = times.nanos(seconds);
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

    /** Numbers past the last column mean two rows run together, or some other kind of file. */
    private void requireShape(List<String> cells) {
        if (cells.size() < needed
                || (cells.size() > width && Cells.numbers(cells.subList(width, cells.size())) > spareNumbers)) {
            throw new BadRowException("expected " + needed + " columns (time, event type, order id, size, price, side"
                    + (needed > Field.ALL.size() ? ", and those before or among them" : "") + "), found "
                    + cells.size());
        }
        for (int gap : gaps) {
            if (!Cells.isEmpty(cells.get(gap))) {
                throw new BadRowException(
                        "column " + (gap + 1), cells.get(gap), "is in a column that is empty in the first row");
            }
        }
    }
}
