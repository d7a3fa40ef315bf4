package io.unheap.lincheck;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt.forClasses;

import io.unheap.collections.NativeCollection;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Pair;
import io.unheap.testing.Rig;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.function.Function;
import org.jetbrains.kotlinx.lincheck.CTestStructure;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionScenario;
import org.jetbrains.kotlinx.lincheck.execution.RandomExecutionGenerator;
import org.jetbrains.lincheck.datastructures.CTestConfiguration;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.RandomProvider;
import org.jetbrains.lincheck.datastructures.Validate;
import org.jspecify.annotations.Nullable;

/** The base of the classes that Lincheck instantiates: a fresh engine for each run, audited for leaks at its end. */
public abstract class Checked {
    /** Code that touches only the thread's own state, so that switching inside it would show nothing new. */
    private static final Set<String> PRIVATE_CLASSES = Set.of(
            "io.unheap.algorithm.Results",
            "io.unheap.parts.Entries",
            "io.unheap.parts.Backoff",
            "io.unheap.algorithm.Change",
            "io.unheap.parts.ResizeEvent",
            "io.unheap.memory.Pointers",
            "io.unheap.reclaim.SplitMix",
            "io.unheap.reclaim.presence.Ledger",
            "io.unheap.reclaim.presence.Residents",
            "io.unheap.reclaim.presence.Roster",
            "io.unheap.reclaim.presence.Seating",
            "io.unheap.reclaim.scheme.RetiredList",
            "io.unheap.reclaim.scheme.ScanFence");

    private static final Set<String> PRIVATE_METHODS = Set.of(
            "node",
            "scratch",
            "attachment",
            "nextRandom",
            "checkAccess",
            "checkAddress",
            "checkSlot",
            "swung",
            "afterLeaving",
            "residentOf");

    private static final Queue<Target> upcoming = new ArrayDeque<>();
    private static final Set<Target> unvisited = new HashSet<>();
    private static @Nullable Target current;
    private static @Nullable Rig latest;

    private final Rig rig;
    /** The collection under test. */
    protected final NativeCollection collection;

    protected Checked() {
        Target target = Objects.requireNonNull(current);
        unvisited.remove(target);
        rig = open(target.scheme());
        collection = target.factory().apply(rig);
    }

    private static Rig open(Scheme scheme) {
        closeLatest(); // a run that Lincheck cuts short is never validated
        latest = new Rig(Rig.settings(scheme).maxBytes(1 << 20).retireBatch(1).quiescentPeriod(1));
        return latest;
    }

    private static void closeLatest() {
        if (latest != null) {
            latest.engine.close();
        }
    }

    /** Frees what a subclass has allocated beside the collection. */
    protected void beforeAudit() {}

    @Validate
    public void audit() {
        beforeAudit();
        rig.close();
    }

    /** Returns options under which Lincheck sees native memory: it must be told that each word access is a step. */
    public static ModelCheckingOptions options(Class<?> model) {
        return new ModelCheckingOptions()
                .sequentialSpecification(model)
                .threads(2)
                .actorsBefore(2)
                .actorsPerThread(2)
                .actorsAfter(2)
                .invocationsPerIteration(40)
                .minimizeFailedScenario(false)
                .loopBound(2_000)
                .addGuarantee(forClasses("io.unheap.memory.Words").allMethods().treatAsAtomic())
                .addGuarantee(forClasses(name -> PRIVATE_CLASSES.contains(name)
                                || name.startsWith("io.unheap.memory.alloc.")
                                || name.startsWith("io.unheap.memory.check.")
                                || name.startsWith("io.unheap.os.")
                                || name.startsWith("io.unheap.testing."))
                        .allMethods()
                        .ignore())
                .addGuarantee(forClasses(name -> name.startsWith("io.unheap.reclaim."))
                        .methods(PRIVATE_METHODS::contains)
                        .ignore());
    }

    /** As {@link #options}, and no thread may have to wait for another. A long loop is not taken for a wait. */
    public static ModelCheckingOptions nonBlockingOptions(Class<?> model) {
        return options(model).checkObstructionFreedom(true).loopIterationsBeforeThreadSwitch(500);
    }

    /** Model-checks the operations of {@code type} on collections from {@code collections}. */
    public static void check(
            ModelCheckingOptions options,
            Class<? extends Checked> type,
            Scheme under,
            Function<Rig, NativeCollection> collections) {
        checkAll(options, type, Pair.DEEP ? 8 : 3, List.of(new Target(under.id(), under, collections)));
    }

    /**
     * Model-checks several targets, each in {@code scenarios} random scenarios. Lincheck takes seconds to instrument the
     * JVM for each check, so one check goes through them all.
     */
    public static void checkAll(
            ModelCheckingOptions options, Class<? extends Checked> type, int scenarios, List<Target> targets) {
        upcoming.clear();
        unvisited.clear();
        targets.forEach(target -> upcoming.addAll(Collections.nCopies(scenarios, target)));
        unvisited.addAll(targets);
        try {
            options.iterations(upcoming.size())
                    .executionGenerator(NextTarget.class)
                    .check(type);
        } catch (AssertionError | RuntimeException e) {
            throw new AssertionError(Objects.requireNonNull(current).name() + ": " + e, e);
        } finally {
            closeLatest();
        }
        assertThat(unvisited).as("targets that Lincheck never ran").isEmpty();
    }

    /** A way to make the collection under test. */
    public record Target(String name, Scheme scheme, Function<Rig, NativeCollection> factory) {}

    /** Lincheck's own seeded generator, which also moves on to the next target. */
    public static final class NextTarget extends RandomExecutionGenerator {
        public NextTarget(CTestConfiguration configuration, CTestStructure structure, RandomProvider random) {
            super(configuration, structure, random);
        }

        @Override
        public ExecutionScenario nextExecution() {
            current = upcoming.isEmpty() ? current : upcoming.remove();
            return super.nextExecution();
        }
    }
}
