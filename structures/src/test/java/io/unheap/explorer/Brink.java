package io.unheap.explorer;

import io.unheap.Engine;
import io.unheap.collections.LongMap;
import io.unheap.collections.NativeCollection;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Rig;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.LongStream;

/**
 * A preparation that leaves a map on the brink of changing shape, without knowing its layout.
 *
 * <p>A script fills the map and empties it again. A dry run notes the writes at which the map's live bytes change: a split,
 * a merge, a spill or a new table. The preparation then follows the script up to one of those, and gives the calls the
 * keys that come next. Changes of each size are chosen equally often, so the one split that gives a tree a new level is
 * explored as much as all the splits of leaves together.
 *
 * @param <C> the map's interface
 */
public final class Brink<C extends NativeCollection> implements BiFunction<Engine, Dice, C> {
    /** The order in which a script adds or removes its keys: at either end of a sorted map, or in its middle. */
    public enum Order {
        ASCENDING,
        DESCENDING,
        SHUFFLED
    }

    /** Gives a key a value, or removes it if that is {@link Contents#NONE}. */
    interface Writer<C> {
        void write(C map, long key, long value);
    }

    /** The script's keys lie this far apart, which leaves room for others in the same node. */
    private static final long SPACING = 10;

    private final Function<Engine, C> factory;
    private final Writer<C> writer;
    /** The most bytes that an entry takes by itself. A change of no more than that is no change of shape. */
    private final int entryBytes;

    private final int size;
    /** The keys to add, and then the keys to remove. */
    private final List<Long> script = new ArrayList<>();
    /** Positions in the script, grouped by how much they change the live bytes. */
    private final List<List<Integer>> changes = new ArrayList<>();

    Brink(Function<Engine, C> factory, Writer<C> writer, int entryBytes, int size, Order adding, Order removing) {
        this.writer = writer;
        this.entryBytes = entryBytes;
        this.factory = factory;
        this.size = size;
        append(adding);
        append(removing);
    }

    /** Returns a subject whose script adds {@code size} keys in one order and removes them in another. */
    public static Subject<LongMap> subject(
            String name, Function<Engine, LongMap> factory, int size, Order adding, Order removing) {
        return new Brink<>(factory, Brink::writeLong, 0, size, adding, removing).subject(name, new MapModel());
    }

    Subject<C> subject(String name, Model<C> model) {
        return new Subject<>(name, model, this).withSameHashes().inARow(4);
    }

    private static void writeLong(LongMap map, long key, long value) {
        if (value == Contents.NONE) {
            map.remove(key);
        } else {
            map.put(key, value);
        }
    }

    private void append(Order order) {
        List<Long> keys = new ArrayList<>(
                LongStream.rangeClosed(1, size).map(i -> i * SPACING).boxed().toList());
        if (order == Order.DESCENDING) {
            Collections.reverse(keys);
        } else if (order == Order.SHUFFLED) {
            Collections.shuffle(keys, new Random(script.size()));
        }
        script.addAll(keys);
    }

    @Override
    public C apply(Engine engine, Dice dice) {
        if (changes.isEmpty()) {
            dryRun();
        }
        List<Integer> group = changes.get(dice.roll(changes.size()));
        int change = group.get(dice.roll(group.size()));
        // Going a little past a change leaves a table in the middle of its resize.
        int stop = Math.clamp(change + (dice.oneIn(3) ? dice.roll(5) - 1 : 0), 0, script.size() - 1);
        C map = factory.apply(engine);
        for (int position = 0; position < stop; position++) {
            write(map, position);
        }
        long next = script.get(stop);
        long afterwards = script.get(Math.min(stop + 1, script.size() - 1));
        long nearby = next + SPACING * (dice.roll(41) - 20);
        dice.useKeys(next, afterwards, dice.oneIn(2) ? next + 1 : next - SPACING, nearby);
        return map;
    }

    private void write(C map, int position) {
        long key = script.get(position);
        writer.write(map, key, position < size ? key * 1_000_000 : Contents.NONE);
    }

    private void dryRun() {
        Map<Long, List<Integer>> byBytes = new TreeMap<>();
        try (Rig rig = new Rig(Scheme.HAZARD_POINTERS)) {
            C map = rig.own(factory.apply(rig.engine));
            for (int position = 0; position < script.size(); position++) {
                long before = rig.engine.stats().liveBytes();
                write(map, position);
                long change = rig.engine.stats().liveBytes() - before;
                if (Math.abs(change) > entryBytes) {
                    byBytes.computeIfAbsent(change, bytes -> new ArrayList<>()).add(position);
                }
            }
        }
        if (byBytes.isEmpty()) {
            throw new IllegalArgumentException("The map keeps its shape with up to " + size + " keys: use more");
        }
        changes.addAll(byBytes.values());
    }
}
