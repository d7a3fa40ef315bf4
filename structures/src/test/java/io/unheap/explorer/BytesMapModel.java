package io.unheap.explorer;

import static io.unheap.explorer.Contents.NONE;

import io.unheap.collections.BytesMap;
import io.unheap.collections.EntryConsumer;
import java.util.function.LongFunction;

/** A map of bytes, whose keys and values are {@link Payload}s. */
public final class BytesMapModel implements Model<BytesMap> {
    static final int ON_ONE_KEY = 15;

    static byte[] bytes(long number) {
        return Payload.bytes(number, Payload.length(number, 24));
    }

    @Override
    public Contents contents(BytesMap map) {
        return Contents.of(entries -> forEach(map, entries));
    }

    private static void forEach(BytesMap map, EntryConsumer action) {
        map.forEach((key, value) -> action.accept(Payload.read(key), Payload.read(value)));
    }

    @Override
    public Call next(BytesMap map, Dice dice) {
        int choice = dice.roll(ON_ONE_KEY + 2);
        if (choice < ON_ONE_KEY) {
            return onOneKey(map, dice, choice, BytesMapModel::bytes);
        }
        return choice == ON_ONE_KEY
                ? Keyed.scanAll("forEach", dice, entries -> forEach(map, entries))
                : Keyed.scanAll(
                        "iterator",
                        dice,
                        entries -> map.iterator()
                                .forEachRemaining(entry ->
                                        entries.accept(Payload.read(entry.getKey()), Payload.read(entry.getValue()))));
    }

    /** Makes up the call with a number below {@link #ON_ONE_KEY}. */
    static Call onOneKey(BytesMap map, Dice dice, int choice, LongFunction<byte[]> names) {
        long key = dice.key();
        long expected = dice.likelyValue(key);
        long value = dice.value();
        byte[] name = names.apply(key);
        long[] seen = {NONE};
        return switch (choice) {
            case 0, 1, 2 -> Keyed.put(key, value, () -> map.put(name, bytes(value)));
            case 3, 4, 5 -> Keyed.remove(key, () -> map.remove(name));
            case 6 -> Keyed.putIfAbsent(key, value, () -> map.putIfAbsent(name, bytes(value)));
            case 7 ->
                Keyed.updateIf(
                        new Call("replace", key, value),
                        key,
                        () -> map.replace(name, bytes(value)),
                        old -> old != NONE,
                        value);
            case 8 ->
                Keyed.updateIf(
                        new Call("replace", key, expected, value),
                        key,
                        () -> map.replace(name, bytes(expected), bytes(value)),
                        old -> old == expected,
                        value);
            case 9 ->
                Keyed.updateIf(
                        new Call("remove", key, expected),
                        key,
                        () -> map.remove(name, bytes(expected)),
                        old -> old == expected,
                        NONE);
            case 10 ->
                Keyed.update(
                        new Call("compute", key, expected),
                        key,
                        () -> {
                            map.compute(name, current -> {
                                seen[0] = current == null ? NONE : Payload.read(current);
                                return seen[0] == expected ? null : bytes(MapModel.plusOne(seen[0]));
                            });
                            return seen[0];
                        },
                        old -> old,
                        old -> old == expected ? NONE : MapModel.plusOne(old));
            case 11 -> Keyed.get("get", key, () -> Payload.read(map.get(name)));
            case 12, 13 ->
                Keyed.get("read", key, () -> map.read(name, view -> seen[0] = Payload.read(view)) ? seen[0] : NONE);
            default -> Keyed.contains(key, () -> map.containsKey(name));
        };
    }
}
