package io.unheap.explorer;

import static io.unheap.explorer.Contents.NONE;

import io.unheap.collections.EntryConsumer;
import io.unheap.collections.LongBytesMap;

/** A map of records, which are {@link Payload}s. */
public final class LongBytesMapModel implements Model<LongBytesMap> {
    @Override
    public Contents contents(LongBytesMap map) {
        return Contents.of(entries -> forEach(map, entries));
    }

    private static void forEach(LongBytesMap map, EntryConsumer action) {
        map.forEach((key, record) -> action.accept(key, Payload.read(record)));
    }

    @Override
    public Call next(LongBytesMap map, Dice dice) {
        long key = dice.key();
        long value = dice.value();
        int length = Payload.length(value, 24);
        long[] seen = {NONE};
        return switch (dice.roll(15)) {
            case 0, 1 -> Keyed.put(key, value, () -> map.put(key, length, view -> Payload.write(view, value)));
            case 2 -> Keyed.put(key, value, () -> map.put(key, Payload.bytes(value, length)));
            case 3 ->
                Keyed.putIfAbsent(key, value, () -> map.putIfAbsent(key, length, view -> Payload.write(view, value)));
            case 4 -> Keyed.putIfAbsent(key, value, () -> map.putIfAbsent(key, Payload.bytes(value, length)));
            case 5, 6 -> Keyed.remove(key, () -> map.remove(key));
            case 7 ->
                Keyed.update(
                        new Call("removeAndRead", key),
                        key,
                        () -> map.remove(key, view -> seen[0] = Payload.read(view)) ? seen[0] : NONE,
                        old -> old,
                        old -> NONE);
            case 8, 9 ->
                Keyed.update(
                        new Call("update", key),
                        key,
                        () -> map.update(key, view -> {
                                    seen[0] = Payload.read(view);
                                    Payload.write(view, seen[0] + 1);
                                })
                                ? seen[0]
                                : NONE,
                        old -> old,
                        old -> old == NONE ? NONE : old + 1);
            case 10 -> Keyed.get("get", key, () -> Payload.read(map.get(key)));
            case 11, 12 ->
                Keyed.get("read", key, () -> map.read(key, view -> seen[0] = Payload.read(view)) ? seen[0] : NONE);
            case 13 -> Keyed.contains(key, () -> map.containsKey(key));
            default -> Keyed.scanAll("forEach", dice, entries -> forEach(map, entries));
        };
    }
}
