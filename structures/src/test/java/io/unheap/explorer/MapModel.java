package io.unheap.explorer;

import static io.unheap.explorer.Contents.NONE;

import io.unheap.collections.EntryConsumer;
import io.unheap.collections.EntryCursor;
import io.unheap.collections.LongMap;
import io.unheap.collections.LongSortedMap;
import java.util.ArrayList;
import java.util.List;

/** Every call of a map, and those of a sorted map if it is one. */
public final class MapModel implements Model<LongMap> {
    @Override
    public Contents contents(LongMap map) {
        return Contents.of(map::forEach);
    }

    @Override
    public Call next(LongMap map, Dice dice) {
        if (map instanceof LongSortedMap sorted && dice.oneIn(4)) {
            return dice.oneIn(3) ? scan(sorted, dice) : search(sorted, dice);
        }
        return dice.oneIn(4) ? read(map, dice) : write(map, dice);
    }

    private static Call write(LongMap map, Dice dice) {
        long key = dice.key();
        long expected = dice.likelyValue(key);
        long value = dice.value();
        return switch (dice.roll(16)) {
            case 0, 1, 2 -> Keyed.put(key, value, () -> map.put(key, value));
            case 3, 4, 5, 6 -> Keyed.remove(key, () -> map.remove(key));
            case 7 -> Keyed.putIfAbsent(key, value, () -> map.putIfAbsent(key, value));
            case 8 ->
                Keyed.update(
                        new Call("getAndPut", key, value),
                        key,
                        () -> map.getAndPut(key, value, NONE),
                        old -> old,
                        old -> value);
            case 9 ->
                Keyed.update(
                        new Call("getAndRemove", key), key, () -> map.getAndRemove(key, NONE), old -> old, old -> NONE);
            case 10 ->
                Keyed.updateIf(
                        new Call("replace", key, value), key, () -> map.replace(key, value), old -> old != NONE, value);
            case 11 ->
                Keyed.updateIf(
                        new Call("replace", key, expected, value),
                        key,
                        () -> map.replace(key, expected, value),
                        old -> old == expected,
                        value);
            case 12 ->
                Keyed.updateIf(
                        new Call("remove", key, expected),
                        key,
                        () -> map.remove(key, expected),
                        old -> old == expected,
                        NONE);
            case 13 ->
                Keyed.update(
                        new Call("compute", key, value),
                        key,
                        () -> map.compute(key, NONE, old -> toggled(old, value)),
                        old -> toggled(old, value),
                        old -> toggled(old, value));
            case 14 ->
                Keyed.update(
                        new Call("accumulate", key, expected),
                        key,
                        () -> map.accumulate(key, expected, NONE, MapModel::removedOrRaised),
                        old -> removedOrRaised(old, expected),
                        old -> removedOrRaised(old, expected));
            default ->
                Keyed.update(
                        new Call("addAndGet", key, 1),
                        key,
                        () -> map.addAndGet(key, 1),
                        MapModel::plusOne,
                        MapModel::plusOne);
        };
    }

    /** Removes a key that is present, and adds one that is not. */
    static long toggled(long old, long value) {
        return old == NONE ? value : NONE;
    }

    private static long removedOrRaised(long old, long expected) {
        return old == expected ? NONE : plusOne(old);
    }

    static long plusOne(long old) {
        return old == NONE ? 1 : old + 1;
    }

    private static Call read(LongMap map, Dice dice) {
        long key = dice.key();
        long[] keys = {key, dice.key()};
        long[] values = {NONE, NONE};
        return switch (dice.roll(10)) {
            case 0, 1, 2, 3 -> Keyed.get("getOrDefault", key, () -> map.getOrDefault(key, NONE));
            case 4, 5 -> Keyed.contains(key, () -> map.containsKey(key));
            case 6 -> Keyed.get("get", key, () -> map.get(key, value -> values[0] = value) ? values[0] : NONE);
            case 7 ->
                new Call("getAll", keys).doing(call -> {
                    map.getAll(keys, values, NONE);
                    call.saw(values[0], Keyed.valueOf(keys[0]));
                    call.saw(values[1], Keyed.valueOf(keys[1]));
                });
            case 8 -> Keyed.scanAll("forEach", dice, map::forEach);
            default -> Keyed.scanAll("cursor", dice, action -> walk(map.cursor(), action));
        };
    }

    static void walk(EntryCursor cursor, EntryConsumer action) {
        while (cursor.next()) {
            action.accept(cursor.key(), cursor.value());
        }
    }

    /** A search from a key or from an end, for a key or for a whole entry. */
    private static Call search(LongSortedMap map, Dice dice) {
        boolean up = dice.oneIn(2);
        boolean fromEnd = dice.oneIn(4);
        long key = !fromEnd ? dice.key() : up ? Long.MIN_VALUE : Long.MAX_VALUE;
        String name = fromEnd ? (up ? "first" : "last") : (up ? "ceiling" : "floor");
        if (dice.oneIn(2)) {
            return new Call(name + "KeyOrDefault", key)
                    .atomic(
                            () -> fromEnd
                                    ? (up ? map.firstKeyOrDefault(NONE) : map.lastKeyOrDefault(NONE))
                                    : (up ? map.ceilingKeyOrDefault(key, NONE) : map.floorKeyOrDefault(key, NONE)),
                            (now, found) -> found == now.key(up ? now.ceiling(key) : now.floor(key)) ? now : null);
        }
        long[] entry = {NONE, NONE};
        EntryConsumer keep = (found, value) -> {
            entry[0] = found;
            entry[1] = value;
        };
        return new Call(name, key)
                .atomic(
                        () -> (fromEnd
                                        ? (up ? map.first(keep) : map.last(keep))
                                        : (up ? map.ceiling(key, keep) : map.floor(key, keep)))
                                ? entry[0]
                                : NONE,
                        (now, found) -> {
                            int index = up ? now.ceiling(key) : now.floor(key);
                            return found == now.key(index) && entry[1] == now.value(index) ? now : null;
                        });
    }

    /** Runs a scan or a cursor over a range that includes both ends. A cursor has no limit. */
    interface Scanner {
        void scan(boolean up, boolean byCursor, long low, long high, long limit, EntryConsumer action);
    }

    private static Call scan(LongSortedMap map, Dice dice) {
        return scan(dice, (up, byCursor, low, high, limit, action) -> {
            if (byCursor) {
                walk(up ? map.cursor(low, high) : map.descendingCursor(high, low), action);
            } else if (up) {
                map.scan(low, high, limit, action);
            } else {
                map.scanDescending(high, low, limit, action);
            }
        });
    }

    /** A scan in either direction, over a range that may reach well into the keys around the scenario's own. */
    static Call scan(Dice dice, Scanner scanner) {
        Contents start = dice.start();
        long[] keys = dice.keys();
        long one = dice.key();
        long other = dice.key();
        long low = Math.min(Math.min(one, other), beside(start, start.floor(one) - dice.roll(40), one));
        long high = Math.max(Math.max(one, other), beside(start, start.ceiling(one) + dice.roll(40), one));
        boolean up = dice.oneIn(2);
        boolean byCursor = dice.oneIn(3);
        long limit = byCursor || dice.oneIn(2) ? Long.MAX_VALUE : 1 + dice.roll(40);
        String name = (byCursor ? "cursor" : "scan") + (up ? "" : "Descending");
        return new Call(name, up ? low : high, up ? high : low, limit).doing(call -> {
            List<Long> order = new ArrayList<>();
            Contents seen = Contents.of(collect -> {
                EntryConsumer action = (key, value) -> {
                    if (order.size() == limit || (!order.isEmpty() && order.getLast() < key != up)) {
                        throw new AssertionError(call + " passed " + key + " after " + order);
                    }
                    order.add(key);
                    collect.accept(key, value);
                };
                scanner.scan(up, byCursor, low, high, limit, action);
            });
            boolean cut = order.size() == limit;
            Keyed.sawRange(
                    call,
                    start,
                    keys,
                    seen,
                    cut && !up ? Math.max(low, order.getLast()) : low,
                    cut && up ? Math.min(high, order.getLast()) : high);
        });
    }

    private static long beside(Contents contents, int index, long fallback) {
        return contents.key(index) == NONE ? fallback : contents.key(index);
    }
}
