package io.unheap.bench.replay;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that {@code unheap replay} found; {@code --json} prints exactly this.
 *
 * @param source the file as it was named, or a description of the synthetic flow
 * @param pacedRate events a second in the pass that measures latency
 * @param runs those of the schemes and of the JDK, whose books all serve concurrent readers
 * @param unsynchronised the run of Agrona's and fastutil's collections, if it was chosen
 * @param control the run that did no work, if it was chosen
 * @param crossed whether the book ends with its best bid at or above its best ask
 * @param skipped for each scheme that could not finish, why not
 */
public record ReplayResult(
        String source,
        boolean synthetic,
        long events,
        long pacedRate,
        List<ReplayRun> runs,
        @Nullable ReplayRun unsynchronised,
        @Nullable ReplayRun control,
        boolean crossed,
        Map<String, String> skipped) {

    /** Sorts the runs by their kind. */
    static ReplayResult of(
            String source,
            boolean synthetic,
            long events,
            long pacedRate,
            List<ReplayRun> all,
            Map<String, String> skipped) {
        return new ReplayResult(
                source,
                synthetic,
                events,
                pacedRate,
                all.stream()
                        .filter(run ->
                                Contender.isScheme(run.scheme()) || run.scheme().equals(Contender.JDK))
                        .toList(),
                find(all, Contender.AGRONA),
                find(all, Contender.CONTROL),
                all.stream().anyMatch(run -> run.book().isCrossed()),
                skipped);
    }

    private static @Nullable ReplayRun find(List<ReplayRun> runs, String name) {
        return runs.stream()
                .filter(run -> run.scheme().equals(name))
                .findFirst()
                .orElse(null);
    }

    /** Returns every run but the control. */
    List<ReplayRun> withBooks() {
        return Stream.concat(runs.stream(), Stream.ofNullable(unsynchronised)).toList();
    }

    List<ReplayRun> all() {
        return Stream.concat(withBooks().stream(), Stream.ofNullable(control)).toList();
    }

    void requireOneBook() {
        SameBook.require(withBooks(), ReplayRun::scheme, ReplayRun::book);
    }
}
