package io.unheap.explorer;

import io.unheap.collections.EntryConsumer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Consumer;

/**
 * The state of a sequential model: an immutable list of entries. A map keeps it sorted by key, and a queue in order of
 * arrival with 0 for every key.
 */
public final class Contents {
    /** No key and no value. Scenarios never use it as either. */
    public static final long NONE = -1;

    private static final int MOST_SHOWN = 40;

    /** Each key, and then its value. */
    private final long[] words;

    private Contents(long[] words) {
        this.words = words;
    }

    /** Returns the entries that {@code source} passes on, sorted by key. Those with equal keys keep their order. */
    public static Contents of(Consumer<EntryConsumer> source) {
        List<long[]> entries = new ArrayList<>();
        source.accept((key, value) -> entries.add(new long[] {key, value}));
        entries.sort(Comparator.comparingLong(entry -> entry[0]));
        long[] words = new long[2 * entries.size()];
        for (int i = 0; i < entries.size(); i++) {
            System.arraycopy(entries.get(i), 0, words, 2 * i, 2);
        }
        return new Contents(words);
    }

    public int size() {
        return words.length / 2;
    }

    /** Returns the key at an index, or {@link #NONE} if the index is out of range. */
    public long key(int index) {
        return index >= 0 && index < size() ? words[2 * index] : NONE;
    }

    /** Returns the value at an index, or {@link #NONE} if the index is out of range. */
    public long value(int index) {
        return index >= 0 && index < size() ? words[2 * index + 1] : NONE;
    }

    /** Returns the index of the first key at or above {@code key}, or the size. */
    public int ceiling(long key) {
        int low = 0;
        int high = size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (key(middle) < key) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** Returns the index of a map's last key at or below {@code key}, or -1. */
    public int floor(long key) {
        int index = ceiling(key);
        return key(index) == key ? index : index - 1;
    }

    /** Returns a key's value, or {@link #NONE}. */
    public long get(long key) {
        int index = ceiling(key);
        return key(index) == key ? value(index) : NONE;
    }

    /** Returns a map in which a key has a value, or is absent for {@link #NONE}: this very one if that is so already. */
    public Contents with(long key, long value) {
        if (get(key) == value) {
            return this;
        }
        int index = ceiling(key);
        Contents others = key(index) == key ? without(index) : this;
        return value == NONE ? others : others.inserting(index, key, value);
    }

    public Contents inserting(int index, long key, long value) {
        long[] more = Arrays.copyOf(words, words.length + 2);
        System.arraycopy(words, 2 * index, more, 2 * index + 2, words.length - 2 * index);
        more[2 * index] = key;
        more[2 * index + 1] = value;
        return new Contents(more);
    }

    /** Returns the other entries: this very list if the index is out of range. */
    public Contents without(int index) {
        if (index < 0 || index >= size()) {
            return this;
        }
        long[] fewer = Arrays.copyOf(words, words.length - 2);
        System.arraycopy(words, 2 * index + 2, fewer, 2 * index, fewer.length - 2 * index);
        return new Contents(fewer);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Contents contents && Arrays.equals(words, contents.words);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(words);
    }

    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(", ", "[", size() > MOST_SHOWN ? ", ... " + size() + " in all]" : "]");
        for (int i = 0; i < Math.min(size(), MOST_SHOWN); i++) {
            text.add(key(i) + "=" + value(i));
        }
        return text.toString();
    }
}
