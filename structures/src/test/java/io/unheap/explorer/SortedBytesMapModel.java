package io.unheap.explorer;

import static io.unheap.explorer.BytesMapModel.bytes;
import static io.unheap.explorer.Contents.NONE;

import io.unheap.collections.BytesCursor;
import io.unheap.collections.BytesView;
import io.unheap.collections.EntryConsumer;
import io.unheap.collections.SortedBytesMap;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.BiConsumer;

/**
 * A sorted map of bytes. A key's name is a prefix, two bytes for its run of 30 numbers, and as many zeros as its place in the
 * run. So the names of one run can be told apart only by reading their records.
 */
class SortedBytesMapModel implements Model<SortedBytesMap> {
    private static final int RUN = 30;
    private static final int FIRST_RUN = -1_000;

    private final int prefixBytes;

    SortedBytesMapModel(int prefixBytes) {
        this.prefixBytes = prefixBytes;
    }

    final byte[] name(long key) {
        return ByteBuffer.allocate(prefixBytes + Short.BYTES + Math.floorMod(key, RUN))
                .putShort(prefixBytes, (short) (Math.floorDiv(key, RUN) - FIRST_RUN))
                .array();
    }

    private long keyOf(byte[] name) {
        long run = (long) ByteBuffer.wrap(name).getShort(prefixBytes) + FIRST_RUN;
        long key = run * RUN + name.length - prefixBytes - Short.BYTES;
        if (!Arrays.equals(name, name(key))) {
            throw new AssertionError("No key has the name " + Arrays.toString(name));
        }
        return key;
    }

    final BiConsumer<BytesView, BytesView> decoding(EntryConsumer action) {
        return (key, value) -> action.accept(keyOf(key.toByteArray()), Payload.read(value));
    }

    /** Returns a callback that leaves the key and the value in {@code entry}. */
    final BiConsumer<BytesView, BytesView> keepingIn(long[] entry) {
        return decoding((key, value) -> {
            entry[0] = key;
            entry[1] = value;
        });
    }

    /** Gives a key a value, or removes it if that is {@code NONE}. */
    final void write(SortedBytesMap map, long key, long value) {
        if (value == NONE) {
            map.remove(name(key));
        } else {
            map.put(name(key), bytes(value));
        }
    }

    @Override
    public final Contents contents(SortedBytesMap map) {
        return Contents.of(entries -> map.forEach(decoding(entries)));
    }

    @Override
    public Call next(SortedBytesMap map, Dice dice) {
        return switch (dice.roll(12)) {
            case 0 -> scan(map, dice);
            case 1, 2 -> search(map, dice);
            case 3, 4, 5 -> exchange(map, dice);
            default -> BytesMapModel.onOneKey(map, dice, dice.roll(BytesMapModel.ON_ONE_KEY), this::name);
        };
    }

    /** The writes that only the sorted map has. */
    final Call exchange(SortedBytesMap map, Dice dice) {
        long key = dice.key();
        long value = dice.value();
        byte[] name = name(key);
        return switch (dice.roll(4)) {
            case 0 ->
                Keyed.update(
                        new Call("getAndPut", key, value),
                        key,
                        () -> Payload.read(map.getAndPut(name, bytes(value))),
                        old -> old,
                        old -> value);
            case 1 ->
                Keyed.update(
                        new Call("getOrPut", key, value),
                        key,
                        () -> Payload.read(map.getOrPut(name, bytes(value))),
                        old -> old,
                        old -> old == NONE ? value : old);
            case 2 ->
                Keyed.update(
                        new Call("getAndRemove", key),
                        key,
                        () -> Payload.read(map.getAndRemove(name)),
                        old -> old,
                        old -> NONE);
            default ->
                Keyed.updateIf(
                        new Call("removeRange", key, key),
                        key,
                        () -> map.removeRange(name, name, 2) == 1,
                        old -> old != NONE,
                        NONE);
        };
    }

    /** A search from an end, or from a key that it may or may not find. */
    final Call search(SortedBytesMap map, Dice dice) {
        boolean up = dice.oneIn(2);
        int form = dice.roll(5);
        long key = form > 0 ? dice.key() : up ? Long.MIN_VALUE : Long.MAX_VALUE;
        boolean strict = form > 2;
        long nearest = strict ? key + (up ? 1 : -1) : key;
        long[] entry = {NONE, NONE};
        BiConsumer<BytesView, BytesView> keep = keepingIn(entry);
        return new Call(strict ? (up ? "higher" : "lower") : (up ? "ceiling" : "floor"), key)
                .atomic(
                        () -> {
                            boolean found = form == 0
                                    ? (up ? map.first(keep) : map.last(keep))
                                    : strict
                                            ? (up ? map.higher(name(key), keep) : map.lower(name(key), keep))
                                            : (up ? map.ceiling(name(key), keep) : map.floor(name(key), keep));
                            return found ? entry[0] : NONE;
                        },
                        (now, found) -> {
                            int index = up ? now.ceiling(nearest) : now.floor(nearest);
                            return found == now.key(index) && entry[1] == now.value(index) ? now : null;
                        });
    }

    final Call scan(SortedBytesMap map, Dice dice) {
        return MapModel.scan(dice, (up, byCursor, low, high, limit, action) -> {
            if (byCursor) {
                BytesCursor cursor = up
                        ? map.cursor(name(low - 1), false, name(high), true)
                        : map.descendingCursor(name(high), true, name(low - 1), false);
                while (cursor.next()) {
                    action.accept(keyOf(cursor.key()), Payload.read(cursor.value()));
                }
            } else if (up) {
                map.scan(name(low), name(high), limit, decoding(action));
            } else {
                map.scanDescending(name(high), name(low), limit, decoding(action));
            }
        });
    }
}
