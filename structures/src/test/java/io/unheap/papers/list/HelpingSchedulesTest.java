package io.unheap.papers.list;

import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.SetAlgorithm;
import io.unheap.collections.LongSet;
import io.unheap.collections.LongStack;
import io.unheap.collections.NativeCollection;
import io.unheap.collections.Option;
import io.unheap.collections.Options;
import io.unheap.testing.Frozen;
import io.unheap.testing.Pair;
import io.unheap.testing.Rig;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Linearizability on seeded schedules of four threads. A chain of helpers, or a run of flagged links, takes more threads
 * and more switches than the model checker reaches.
 */
@Tag("deep")
class HelpingSchedulesTest {
    private static final int THREADS = 4;
    private static final int CALLS = 8;
    private static final int KEYS = 3;
    private static final int SCHEDULES = 60;
    private static final long YES = 1;
    private static final long NO = -1;

    private enum Verb {
        ADD,
        REMOVE,
        CONTAINS,
        PUSH,
        POP
    }

    private record Call(Verb verb, long argument, long result, long start, long end) {}

    /** How many calls of each thread have been ordered, and the elements that they leave. */
    private record Prefix(List<Integer> calls, List<Long> elements) {}

    static List<Pair> pairs() {
        return Pair.all().stream()
                .filter(pair -> pair.algorithm().id().matches("(unordered|wait-free|fomitchev-ruppert).*"))
                .toList();
    }

    @ParameterizedTest(allowZeroInvocations = true)
    @MethodSource("pairs")
    void everyHistoryIsLinearizable(Pair pair) {
        Options options = Options.of(Option.SIZE_HINT, 1L);
        if (pair.algorithm() == SetAlgorithm.UNORDERED_ADAPTIVE_LIST) {
            options = options.with(Option.FAST_PATH_FAILURES, 1).with(Option.HELPING_DELAY, 3);
        }
        try (Rig rig = new Rig(Rig.settings(pair.scheme()).retireBatch(1).quiescentPeriod(1))) {
            for (int seed = 0; seed < SCHEDULES; seed++) {
                try (NativeCollection collection = rig.engine.newCollection(pair.algorithm(), options)) {
                    List<List<Call>> history = run(collection, new SplittableRandom(seed));
                    Prefix empty = new Prefix(Collections.nCopies(THREADS, 0), List.of());
                    assertTrue(canExtend(history, empty, new HashSet<>()), "seed " + seed + ": " + history);
                }
            }
        }
    }

    private static List<List<Call>> run(NativeCollection collection, SplittableRandom random) {
        AtomicLong clock = new AtomicLong();
        List<List<Call>> history = new ArrayList<>();
        List<Frozen> threads = new ArrayList<>();
        for (int thread = 0; thread < THREADS; thread++) {
            List<Call> calls = new ArrayList<>();
            SplittableRandom choices = random.split();
            history.add(calls);
            threads.add(new Frozen(0, () -> {
                while (calls.size() < CALLS) {
                    calls.add(call(collection, choices, clock));
                }
            }));
        }
        while (threads.stream().anyMatch(Frozen::isInside)) {
            threads.get(random.nextInt(THREADS)).advance(1 + random.nextInt(1 << random.nextInt(1, 8)));
        }
        threads.forEach(Frozen::close);
        return history;
    }

    private static Call call(NativeCollection collection, SplittableRandom random, AtomicLong clock) {
        long start = clock.incrementAndGet();
        if (collection instanceof LongStack stack) {
            if (random.nextBoolean()) {
                stack.push(start);
                return new Call(Verb.PUSH, start, YES, start, clock.incrementAndGet());
            }
            return new Call(Verb.POP, 0, stack.popOrDefault(NO), start, clock.incrementAndGet());
        }
        LongSet set = (LongSet) collection;
        long key = random.nextInt(KEYS);
        Verb verb = List.of(Verb.ADD, Verb.ADD, Verb.REMOVE, Verb.REMOVE, Verb.CONTAINS)
                .get(random.nextInt(5));
        boolean result = switch (verb) {
            case ADD -> set.add(key);
            case REMOVE -> set.remove(key);
            default -> set.contains(key);
        };
        return new Call(verb, key, result ? YES : NO, start, clock.incrementAndGet());
    }

    private static boolean canExtend(List<List<Call>> history, Prefix prefix, Set<Prefix> tried) {
        if (!tried.add(prefix)) {
            return false;
        }
        long firstEnd = Long.MAX_VALUE;
        for (int thread = 0; thread < THREADS; thread++) {
            int done = prefix.calls.get(thread);
            firstEnd = done < CALLS ? Math.min(firstEnd, history.get(thread).get(done).end) : firstEnd;
        }
        for (int thread = 0; thread < THREADS; thread++) {
            int done = prefix.calls.get(thread);
            if (done < CALLS && history.get(thread).get(done).start < firstEnd) {
                Call call = history.get(thread).get(done);
                Prefix longer = new Prefix(new ArrayList<>(prefix.calls), new ArrayList<>(prefix.elements));
                longer.calls.set(thread, done + 1);
                if (apply(call, longer.elements) == call.result && canExtend(history, longer, tried)) {
                    return true;
                }
            }
        }
        return firstEnd == Long.MAX_VALUE;
    }

    private static long apply(Call call, List<Long> elements) {
        Long argument = call.argument;
        return switch (call.verb) {
            case ADD -> !elements.contains(argument) && elements.add(argument) ? YES : NO;
            case REMOVE -> elements.remove(argument) ? YES : NO;
            case CONTAINS -> elements.contains(argument) ? YES : NO;
            case PUSH -> elements.add(argument) ? YES : NO;
            case POP -> elements.isEmpty() ? NO : elements.removeLast();
        };
    }
}
