package io.unheap.kafka;

import io.unheap.collections.BytesCursor;
import io.unheap.collections.SortedBytesMap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Rows that are read only when asked for. A source holds no native memory, so nothing is lost if it is abandoned.
 *
 * @param <T> a row
 */
@FunctionalInterface
interface RowSource<T> {
    /** Returns the next row, or null at the end. */
    @Nullable
    T next();

    static <T> RowSource<T> empty() {
        return () -> null;
    }

    /** Returns the cursor itself as each row, at one entry after another. Convert it before asking for the next. */
    static RowSource<BytesCursor> of(BytesCursor cursor) {
        return () -> cursor.next() ? cursor : null;
    }

    /** As {@link #of}, for a range of a map. Both bounds are inclusive, and null is none. */
    static RowSource<BytesCursor> between(
            SortedBytesMap map, byte @Nullable [] low, byte @Nullable [] high, boolean forward) {
        return of(forward ? map.cursor(low, true, high, true) : map.descendingCursor(high, true, low, true));
    }

    /** Converts each row, and leaves out those that become null. */
    default <U> RowSource<U> map(Function<T, @Nullable U> convert) {
        return () -> {
            for (T row = next(); row != null; row = next()) {
                U converted = convert.apply(row);
                if (converted != null) {
                    return converted;
                }
            }
            return null;
        };
    }

    /** Returns all the rows of one source after another. */
    static <T> RowSource<T> concat(List<RowSource<T>> sources) {
        if (sources.size() == 1) {
            return sources.getFirst();
        }
        Iterator<RowSource<T>> rest = sources.iterator();
        return new RowSource<T>() {
            private RowSource<T> current = empty();

            @Override
            public @Nullable T next() {
                T row = current.next();
                while (row == null && rest.hasNext()) {
                    current = rest.next();
                    row = current.next();
                }
                return row;
            }
        };
    }

    /** Merges a few sources that are each in order. Of equal rows, the one from the earlier source comes first. */
    static <T> RowSource<T> merge(List<RowSource<T>> sources, Comparator<T> order) {
        List<@Nullable T> heads = new ArrayList<>();
        return () -> {
            while (heads.size() < sources.size()) {
                heads.add(sources.get(heads.size()).next());
            }
            T least = null;
            int from = 0;
            for (int i = 0; i < heads.size(); i++) {
                T head = heads.get(i);
                if (head != null && (least == null || order.compare(head, least) < 0)) {
                    least = head;
                    from = i;
                }
            }
            if (least != null) {
                heads.set(from, sources.get(from).next());
            }
            return least;
        };
    }
}
