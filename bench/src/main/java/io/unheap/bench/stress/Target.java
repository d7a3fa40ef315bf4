package io.unheap.bench.stress;

import io.unheap.Algorithm;
import io.unheap.Engine;
import io.unheap.bench.cli.BadInputException;
import io.unheap.bench.cli.Names;
import io.unheap.collections.NativeCollection;
import io.unheap.collections.Option;
import io.unheap.collections.Options;
import io.unheap.reclaim.Scheme;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Something to soak: an algorithm, or one of the collections of bytes, which have only one each.
 *
 * @param factory makes an empty collection with room for the given number of elements
 */
record Target(
        String name, Function<Scheme, Optional<String>> refusal, BiFunction<Engine, Long, NativeCollection> factory) {

    private static final List<Target> OF_BYTES = List.of(
            new Target("bytes-map", scheme -> Optional.empty(), (engine, room) -> engine.newBytesMap()),
            new Target("bytes-queue", scheme -> Optional.empty(), (engine, room) -> engine.newBytesQueue()));

    static List<Target> all() {
        return Stream.concat(Algorithm.all().stream().map(Target::of), OF_BYTES.stream())
                .toList();
    }

    /** Returns what a name on the command line selects, or throws {@link BadInputException}. */
    static List<Target> select(String selector) {
        String kebab = selector.replace('_', '-');
        List<Target> ofBytes = OF_BYTES.stream()
                .filter(target -> target.name.equalsIgnoreCase(kebab))
                .toList();
        return ofBytes.isEmpty()
                ? Names.algorithms(selector).stream().map(Target::of).toList()
                : ofBytes;
    }

    private static Target of(Algorithm algorithm) {
        // A structure that can grow starts small, so that it has to.
        return new Target(
                Names.qualified(algorithm),
                algorithm::refusal,
                (engine, room) -> engine.newCollection(
                        algorithm, algorithm.isFixedSize() ? Options.of(Option.SIZE_HINT, room) : Options.DEFAULTS));
    }
}
