package io.unheap.explorer;

import static org.assertj.core.api.Assertions.assertThat;

import io.unheap.collections.NativeCollection;
import io.unheap.explorer.Errors.Cleanup;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Pair;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;

/**
 * A {@link Subject} whose calls are to meet an {@code Error} at every step. Each seed gives a starting state and a few
 * calls. They run once undisturbed, and then again for each step that no earlier seed has reached.
 *
 * <p>The first step after each line of a structure is tried with a clean-up that fails and with one that runs; under the other
 * schemes, with one of the two outside the deep profile. A later step inside a scheme's verb is tried for the first line that
 * reaches it, and in the deep profile under the default scheme for every line.
 *
 * @param <C> the collection's interface
 */
final class Victim<C extends NativeCollection> {
    private static final Pattern ONLY = Pattern.compile(System.getProperty("unheap.only", ""));

    final Subject<C> subject;
    boolean startsEmpty;
    boolean mayBreak;
    boolean mayFinishLate;
    private boolean alwaysCloses;
    private int seeds = 40;

    Victim(Subject<C> subject) {
        this.subject = subject;
    }

    /** Says that the preparation only creates the collection, so that its steps are worth failing too. */
    Victim<C> fromEmpty() {
        startsEmpty = true;
        return this;
    }

    /** Says that an {@code Error} may leave it refusing later calls. docs/limits.md must list it. */
    Victim<C> mayBreak() {
        mayBreak = true;
        return this;
    }

    /** Says that a later call may finish the one that failed. docs/limits.md must list it. */
    Victim<C> mayFinishLate() {
        mayFinishLate = true;
        return this;
    }

    /** Has it closed right after each {@code Error} under every scheme, even outside the deep profile. */
    Victim<C> alwaysClosed() {
        alwaysCloses = true;
        return this;
    }

    /** Sets the number of seeds, for a subject with many starting states. */
    Victim<C> seeds(int count) {
        seeds = count;
        return this;
    }

    /** Returns a test for each scheme, unless {@code -Dunheap.only} leaves it out. */
    Stream<DynamicTest> tests(List<Scheme> schemes) {
        return schemes.stream()
                .map(scheme -> DynamicTest.dynamicTest(subject.nameUnder(scheme), () -> failEachStep(scheme)))
                .filter(test -> ONLY.matcher(test.getDisplayName()).find());
    }

    private void failEachStep(Scheme scheme) {
        long first = Integer.toUnsignedLong(subject.nameUnder(scheme).hashCode()) * 1_000_000;
        SplittableRandom random = new SplittableRandom(first);
        boolean isDefault = scheme == Scheme.HAZARD_POINTERS;
        Set<Long> reached = new HashSet<>();
        for (long seed = first; seed < first + (Pair.DEEP ? 2L : 1L) * seeds; seed++) {
            ErrorTrial<C> trial = new ErrorTrial<>(this, scheme, seed);
            List<ErrorTrial.Rehearsal> calls = trial.rehearse();
            for (int call = 0; call < calls.size(); call++) {
                ErrorTrial.Rehearsal rehearsal = calls.get(call);
                for (int step = 0; step < rehearsal.steps().size(); step++) {
                    long name = rehearsal.steps().get(step);
                    boolean leading = (int) name == 0;
                    if (!reached.add(
                            leading || (Pair.DEEP && isDefault)
                                    ? name + rehearsal.kind().name().hashCode()
                                    : (int) name)) {
                        continue;
                    }
                    boolean both = leading && (Pair.DEEP || isDefault);
                    boolean dies = random.nextBoolean();
                    boolean overflows = random.nextBoolean();
                    Cleanup milder = random.nextInt(3) == 0 ? Cleanup.STUMBLES : Cleanup.RUNS;
                    if (leading && (Pair.DEEP || isDefault || scheme == Scheme.NONE || alwaysCloses)) {
                        trial.failAndClose(call, step);
                    }
                    if (both || overflows) {
                        trial.fail(calls, call, step, Cleanup.FAILS, dies);
                    }
                    if (both || !overflows) {
                        trial.fail(calls, call, step, milder, !dies);
                    }
                }
            }
        }
        assertThat(reached).hasSizeGreaterThan(10);
    }
}
