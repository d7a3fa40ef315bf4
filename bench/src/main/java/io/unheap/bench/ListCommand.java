package io.unheap.bench;

import io.unheap.Algorithm;
import io.unheap.algorithm.RingKind;
import io.unheap.bench.cli.Names;
import io.unheap.bench.cli.Output;
import io.unheap.bench.cli.RingNames;
import io.unheap.bench.cli.Table;
import io.unheap.reclaim.Scheme;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code unheap list}: the matrix of algorithms and schemes, as the algorithms declare it. */
@Command(name = "list", description = "Print which algorithm runs under which scheme, and why not where it does not.")
final class ListCommand implements Runnable {
    @Parameters(paramLabel = "ALGORITHM", description = "A name, a kind, or kind/name. Default: all.")
    private List<String> selectors = new ArrayList<>();

    @Mixin
    private Output output = new Output();

    /** One algorithm or ring. Both maps are keyed by scheme. */
    record ListedAlgorithm(
            String kind,
            String name,
            String progress,
            List<String> schemes,
            Map<String, String> refused,
            Map<String, String> weakerProgress) {

        static ListedAlgorithm of(RingKind ring) {
            List<String> schemes =
                    Arrays.stream(Scheme.values()).map(Scheme::id).toList();
            return new ListedAlgorithm(
                    ring.kind(), ring.shape().id(), ring.progress().id(), schemes, Map.of(), Map.of());
        }

        static ListedAlgorithm of(Algorithm algorithm) {
            Map<String, String> refused = new LinkedHashMap<>();
            Map<String, String> weaker = new LinkedHashMap<>();
            for (Scheme scheme : Scheme.values()) {
                algorithm.refusal(scheme).ifPresent(reason -> refused.put(scheme.id(), reason));
            }
            for (Scheme scheme : algorithm.schemes()) {
                if (algorithm.progress(scheme) != algorithm.progress()) {
                    weaker.put(scheme.id(), algorithm.progress(scheme).id());
                }
            }
            List<String> schemes = algorithm.schemes().stream().map(Scheme::id).toList();
            return new ListedAlgorithm(
                    algorithm.kind(), algorithm.id(), algorithm.progress().id(), schemes, refused, weaker);
        }
    }

    @Override
    public void run() {
        if (!selectors.isEmpty()) {
            List<ListedAlgorithm> rows =
                    selectors.stream().flatMap(ListCommand::select).distinct().toList();
            output.result(rows, () -> matrix(rows) + reasons(rows));
            return;
        }
        // Scripts pass each row of the JSON on to `bench`, so it has a ring only if one is asked for.
        List<ListedAlgorithm> algorithms =
                Algorithm.all().stream().map(ListedAlgorithm::of).toList();
        List<ListedAlgorithm> all = Stream.concat(
                        algorithms.stream(), RingKind.all().stream().map(ListedAlgorithm::of))
                .toList();
        output.result(algorithms, () -> matrix(all) + reasons(all));
    }

    private static Stream<ListedAlgorithm> select(String selector) {
        List<RingKind> rings = RingNames.select(selector);
        return rings.isEmpty()
                ? Names.algorithms(selector).stream().map(ListedAlgorithm::of)
                : rings.stream().map(ListedAlgorithm::of);
    }

    private static Table matrix(List<ListedAlgorithm> rows) {
        List<String> schemes = Arrays.stream(Scheme.values()).map(Scheme::id).toList();
        List<String> headings = new ArrayList<>(List.of("kind", "algorithm", "progress"));
        headings.addAll(schemes);
        Table table = new Table(headings.size(), headings);
        for (ListedAlgorithm row : rows) {
            List<String> cells = new ArrayList<>(List.of(row.kind(), row.name(), row.progress()));
            for (String scheme : schemes) {
                cells.add(row.schemes().contains(scheme) ? row.weakerProgress().getOrDefault(scheme, "yes") : "no");
            }
            table.row(cells);
        }
        return table;
    }

    private static String reasons(List<ListedAlgorithm> rows) {
        StringBuilder text = new StringBuilder();
        if (rows.stream().anyMatch(row -> !row.weakerProgress().isEmpty())) {
            text.append("\nA guarantee in a scheme's column means that the pair runs, with that weaker guarantee.\n");
        }
        for (ListedAlgorithm row : rows) {
            Map<String, List<String>> schemesByReason = new LinkedHashMap<>();
            row.refused()
                    .forEach((scheme, reason) -> schemesByReason
                            .computeIfAbsent(reason, unused -> new ArrayList<>())
                            .add(scheme));
            schemesByReason.forEach((reason, schemes) -> text.append("\n%s/%s refuses %s:\n  %s."
                    .formatted(row.kind(), row.name(), String.join(", ", schemes), reason)));
        }
        return text.toString();
    }
}
