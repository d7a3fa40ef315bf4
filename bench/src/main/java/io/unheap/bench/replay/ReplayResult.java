package io.unheap.bench.replay;

import io.unheap.bench.cli.FailureException;
import io.unheap.bench.cli.Json;
import java.util.List;
import java.util.Map;

/**
 * All that {@code unheap replay} found; {@code --json} prints exactly this.
 *
 * @param source the file as it was named, or a description of the synthetic flow
 * @param pacedRate events a second in the pass that measures latency
 * @param runs at least one
 * @param skipped for each scheme that could not finish, why not
 */
public record ReplayResult(
        String source, boolean synthetic, long events, long pacedRate, List<Run> runs, Map<String, String> skipped) {

    /** Throws {@link FailureException} if any two runs ended with different books. */
    void requireOneBook() {
        Run first = runs.getFirst();
        for (Run run : runs) {
            if (!run.book().equals(first.book())) {
                throw new FailureException("the books differ: " + first.scheme() + " ended with "
                        + Json.line(first.book()) + ", but " + run.scheme() + " with " + Json.line(run.book()));
            }
        }
    }
}
