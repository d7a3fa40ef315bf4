package io.unheap.bench.cli;

import io.unheap.Algorithm;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Names as the command line spells them: in kebab case. An enum's own spelling is accepted too. */
public final class Names {
    private Names() {}

    /** Returns a constant's name in kebab case. */
    public static String of(Enum<?> constant) {
        return kebab(constant.name());
    }

    /** Returns {@code kind/name}, which no other algorithm shares. */
    public static String qualified(Algorithm algorithm) {
        return algorithm.kind() + "/" + algorithm.id();
    }

    /** Returns the constant that {@code text} names. {@code what} is for the message if there is none. */
    public static <E extends Enum<E>> E parse(Class<E> type, String what, String text) {
        return choose(List.of(type.getEnumConstants()), Names::of, what, text);
    }

    /** Returns the choice that {@code text} names, or throws {@link BadInputException} with all the names. */
    public static <T> T choose(Collection<T> choices, Function<T, String> name, String what, String text) {
        String wanted = kebab(text);
        return choices.stream()
                .filter(choice -> name.apply(choice).equals(wanted))
                .findFirst()
                .orElseThrow(() -> new BadInputException("unknown " + what + " '" + text + "'; choose from "
                        + choices.stream().map(name).distinct().collect(Collectors.joining(", "))));
    }

    /** Returns the algorithms that {@code text} selects: one by {@code kind/name}, or all of a name or of a kind. */
    public static List<Algorithm> algorithms(String text) {
        String wanted = kebab(text);
        List<Algorithm> found = Algorithm.all().stream()
                .filter(algorithm -> wanted.equals(qualified(algorithm))
                        || wanted.equals(algorithm.id())
                        || wanted.equals(algorithm.kind()))
                .toList();
        if (found.isEmpty()) {
            throw new BadInputException("unknown algorithm '" + text + "'; `unheap list` shows them all");
        }
        return found;
    }

    private static String kebab(String text) {
        return text.strip().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
