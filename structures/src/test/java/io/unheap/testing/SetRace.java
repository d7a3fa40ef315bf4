package io.unheap.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.collections.LongSet;
import io.unheap.memory.check.Probes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * A small model checker for sets. Where Lincheck samples schedules, this takes every schedule of one form, switching
 * at each word access. Each one starts from a fresh set, and must be linearizable and leave the right keys.
 *
 * @param keys what the set holds at the start, in the order of insertion
 * @param invariant checked once the calls have ended, before anything else touches the set
 */
public record SetRace(Supplier<LongSet> sets, List<Long> keys, Runnable invariant) {
    /** Far more than any call here makes, unless it waits for another or walks a cycle. */
    private static final long MAX_ACCESSES = 100_000;

    /** A method of the set. A scan must report once each key that no call touches. */
    public enum Verb {
        ADD,
        REMOVE,
        CONTAINS,
        SCAN
    }

    /** A call to be made. */
    public record Call(Verb verb, long key) {
        public static Call add(long key) {
            return new Call(Verb.ADD, key);
        }

        public static Call remove(long key) {
            return new Call(Verb.REMOVE, key);
        }

        public static Call contains(long key) {
            return new Call(Verb.CONTAINS, key);
        }

        public static Call scan() {
            return new Call(Verb.SCAN, 0);
        }
    }

    private record Event(Call call, boolean result, long start, long end) {}

    /** Stops {@code first} at each access, while the {@code others} run in turn. */
    public void interrupt(Call first, Call... others) {
        List<Call> calls = new ArrayList<>(List.of(others));
        calls.add(0, first);
        boolean[] inside = {true};
        for (int access = 0; inside[0]; access++) {
            int at = access;
            check(calls, "stopped at " + at, run -> {
                inside[0] = run.interrupted(first, at, () -> List.of(others).forEach(run::make));
            });
        }
    }

    /** Stops {@code outer} at each access for {@code middle}, and that at each access for {@code inner}. */
    public void nest(Call outer, Call middle, Call inner) {
        everyTwoStops(List.of(outer, middle, inner), (run, first, second, inside) -> {
            inside[0] = run.interrupted(outer, first, () -> {
                inside[1] = run.interrupted(middle, second, () -> run.make(inner));
            });
        });
    }

    /** Stops two calls on threads of their own at each pair of accesses, and lets the earlier end first. */
    public void cross(Call earlier, Call later) {
        everyTwoStops(List.of(earlier, later), (run, first, second, inside) -> {
            Frozen one = new Frozen(first, () -> run.make(earlier));
            try (Frozen two = new Frozen(second, () -> run.make(later));
                    one) {
                inside[0] = one.isInside();
                inside[1] = two.isInside();
            }
        });
    }

    /** Runs each call on a thread of its own, in short random turns. */
    public void shuffle(SplittableRandom random, List<Call> calls) {
        check(calls, "shuffled", run -> {
            List<Frozen> threads = new ArrayList<>();
            calls.forEach(call -> threads.add(new Frozen(0, () -> run.make(call))));
            int longestTurn = 2 << random.nextInt(6);
            while (threads.stream().anyMatch(Frozen::isInside)) {
                threads.get(random.nextInt(threads.size())).advance(1 + random.nextInt(longestTurn));
            }
            threads.forEach(Frozen::close);
        });
    }

    private interface TwoStops {
        /** Leaves in {@code inside} whether each call got as far as its stop. */
        void play(Run run, int first, int second, boolean[] inside);
    }

    private void everyTwoStops(List<Call> calls, TwoStops schedule) {
        boolean[] inside = {true, true};
        for (int first = 0; inside[0]; first++) {
            inside[1] = true;
            for (int second = 0; inside[1]; second++) {
                int i = first;
                int j = second;
                check(calls, "stopped at " + i + " and " + j, run -> schedule.play(run, i, j, inside));
            }
        }
    }

    private void check(List<Call> calls, String how, Consumer<Run> schedule) {
        LongSet set = sets.get();
        try {
            keys.forEach(set::add);
            Run run = new Run(set, calls);
            schedule.accept(run);
            invariant.run();
            run.verify();
        } catch (AssertionError | RuntimeException e) {
            throw new AssertionError(calls + " " + how + ": " + e, e);
        }
        set.close(); // not after a failure: tearing down a cycle would never end
    }

    /** One schedule. Only one of its threads runs at a time. */
    private final class Run {
        private final LongSet set;
        private final Set<Long> touched = new TreeSet<>();
        private final List<Event> history = new ArrayList<>();
        private long clock;
        private Runnable hook = () -> {};
        private int depth;
        private long accesses;

        Run(LongSet set, List<Call> calls) {
            this.set = set;
            calls.stream()
                    .filter(call -> call.verb == Verb.ADD || call.verb == Verb.REMOVE)
                    .forEach(call -> touched.add(call.key));
        }

        void make(Call call) {
            long start = clock++;
            boolean result = switch (call.verb) {
                case ADD -> set.add(call.key);
                case REMOVE -> set.remove(call.key);
                case CONTAINS -> set.contains(call.key);
                case SCAN -> scan();
            };
            if (call.verb != Verb.SCAN) {
                history.add(new Event(call, result, start, clock++));
            }
        }

        private boolean scan() {
            Set<Long> seen = new TreeSet<>();
            set.forEach(key -> assertTrue(seen.add(key), "a scan repeats a key"));
            Set<Long> steady = new TreeSet<>(keys);
            steady.removeAll(touched);
            seen.removeAll(touched);
            assertEquals(steady, seen, "a scan's steady keys");
            return true;
        }

        /**
         * Makes a call, and runs {@code interruption} just before one of its accesses, or else after it. A nested
         * operation has its own guard, so this needs no second thread. Returns whether the call was interrupted.
         */
        boolean interrupted(Call call, int access, Runnable interruption) {
            int[] left = {access};
            Runnable outer = hook;
            hook = () -> {
                if (left[0]-- == 0) {
                    hook = outer;
                    interruption.run();
                }
            };
            watched(() -> make(call));
            hook = outer;
            if (left[0] >= 0) {
                watched(interruption);
            }
            return left[0] < 0;
        }

        private void watched(Runnable body) {
            if (depth++ == 0) {
                Probes.onAccess(() -> {
                    assertTrue(++accesses != MAX_ACCESSES, "a call does not end");
                    hook.run();
                });
            }
            try {
                body.run();
            } finally {
                if (--depth == 0) {
                    Probes.onAccess(null);
                }
            }
        }

        void verify() {
            Set<Long> all = new TreeSet<>(keys);
            all.addAll(touched);
            watched(() -> all.forEach(key -> make(Call.contains(key))));
            List<Long> present = history.subList(history.size() - all.size(), history.size()).stream()
                    .filter(Event::result)
                    .map(event -> event.call.key)
                    .toList();
            history.forEach(event -> all.add(event.call.key));
            for (long key : all) {
                List<Event> events =
                        history.stream().filter(event -> event.call.key == key).toList();
                assertTrue(isLinearizable(events, keys.contains(key)), () -> "not linearizable: " + events);
            }
            List<Long> scanned = new ArrayList<>();
            watched(() -> set.forEach(scanned::add));
            Collections.sort(scanned);
            assertEquals(present, scanned, "the keys that a scan finds at the end");
        }
    }

    /** Searches for an order of one key's events that real time allows and that explains each result. */
    private static boolean isLinearizable(List<Event> events, boolean present) {
        for (Event first : events) {
            Verb verb = first.call.verb;
            if (first.result == (verb == Verb.ADD ? !present : present)
                    && events.stream().noneMatch(other -> other.end < first.start)
                    && isLinearizable(
                            events.stream()
                                    .filter(other -> !other.equals(first))
                                    .toList(),
                            verb == Verb.CONTAINS ? present : verb == Verb.ADD)) {
                return true;
            }
        }
        return events.isEmpty();
    }
}
