package io.unheap.bench.replay;

import io.unheap.bench.cli.FailureException;
import io.unheap.bench.cli.Json;
import java.util.List;
import java.util.function.Function;

/** The check that every contender ended with the same book. */
final class SameBook {
    private SameBook() {}

    /** Throws {@link FailureException} if any two runs ended with different books. */
    static <R> void require(List<R> runs, Function<R, String> name, Function<R, Object> book) {
        for (R run : runs) {
            R first = runs.getFirst();
            if (!book.apply(run).equals(book.apply(first))) {
                throw new FailureException("the books differ: " + name.apply(first) + " ended with "
                        + Json.line(book.apply(first)) + ", but " + name.apply(run) + " with "
                        + Json.line(book.apply(run)));
            }
        }
    }
}
