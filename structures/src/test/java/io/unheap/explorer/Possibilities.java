package io.unheap.explorer;

import io.unheap.explorer.Call.Rule;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * What a collection may hold, as calls are made one at a time. That is one thing, unless a call that failed may still take
 * effect: then it may do so once, between any two effects of later calls.
 */
final class Possibilities {
    private record World(Contents contents, boolean unfinished) {}

    private final List<Rule> unfinished;
    private Set<World> worlds = new LinkedHashSet<>();

    /** Starts from any of {@code states}, with any one of the {@code unfinished} effects perhaps to come. */
    Possibilities(List<Contents> states, List<Rule> unfinished) {
        this.unfinished = unfinished;
        states.forEach(state -> worlds.add(new World(state, !unfinished.isEmpty())));
    }

    /** Returns one of the possibilities. */
    Contents any() {
        return worlds.iterator().next().contents();
    }

    /** Moves on by an effect. Returns false, and stays, if its result is impossible. */
    boolean tryApply(Rule rule, long result) {
        Set<World> next = new LinkedHashSet<>();
        for (World world : worlds) {
            add(next, rule, world.contents(), result, world.unfinished());
            if (world.unfinished()) {
                for (Contents finished : finish(world.contents())) {
                    add(next, rule, finished, result, false);
                }
            }
        }
        worlds = next.isEmpty() ? worlds : next;
        return !next.isEmpty();
    }

    private static void add(Set<World> next, Rule rule, Contents before, long result, boolean unfinished) {
        Contents after = rule.apply(before, result);
        if (after != null) {
            next.add(new World(after, unfinished));
        }
    }

    /** Nobody saw the failed call's result, so this tries a truth, a count and the first value. */
    private Set<Contents> finish(Contents now) {
        Set<Contents> outcomes = new LinkedHashSet<>();
        for (Rule rule : unfinished) {
            for (long result : new long[] {0, 1, now.value(0)}) {
                Contents after = rule.apply(now, result);
                if (after != null) {
                    outcomes.add(after);
                }
            }
        }
        return outcomes;
    }

    @Override
    public String toString() {
        return worlds.stream().map(World::contents).distinct().toList().toString();
    }
}
