package io.unheap.lincheck;

import static org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt.forClasses;

import io.unheap.collections.NativeCollection;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Pair;
import io.unheap.testing.Rig;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Validate;
import org.jspecify.annotations.Nullable;

/** The base of the classes that Lincheck instantiates: a fresh engine for each run, audited for leaks at its end. */
public abstract class Checked {
    /** Code that touches only the thread's own state, so that switching inside it would show nothing new. */
    private static final Set<String> PRIVATE_CLASSES = Set.of(
            "io.unheap.core.Results",
            "io.unheap.core.Entries",
            "io.unheap.core.Backoff",
            "io.unheap.core.Change",
            "io.unheap.core.ResizeEvent",
            "io.unheap.memory.Pointers",
            "io.unheap.reclaim.Bag",
            "io.unheap.reclaim.Roster",
            "io.unheap.reclaim.Core");

    private static final Set<String> PRIVATE_METHODS =
            Set.of("node", "scratch", "attachment", "nextRandom", "checkAccess", "checkAddress", "checkSlot", "swung");

    private static Scheme scheme = Scheme.NONE;
    private static @Nullable Function<Rig, NativeCollection> factory;
    private static @Nullable Rig latest;

    private final Rig rig;
    /** The collection under test. */
    protected final NativeCollection collection;

    protected Checked() {
        rig = open();
        collection = Objects.requireNonNull(factory).apply(rig);
    }

    private static Rig open() {
        closeLatest(); // a run that Lincheck cuts short is never validated
        latest = new Rig(Rig.settings(scheme).maxBytes(1 << 20).retireBatch(1).quiescentPeriod(1));
        return latest;
    }

    private static void closeLatest() {
        if (latest != null) {
            latest.engine.close();
        }
    }

    @Validate
    public void audit() {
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
                .iterations(Pair.DEEP ? 8 : 3)
                .invocationsPerIteration(Pair.DEEP ? 150 : 40)
                .minimizeFailedScenario(false)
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

    /** Model-checks the operations of {@code type} on collections from {@code collections}. */
    public static void check(
            ModelCheckingOptions options,
            Class<? extends Checked> type,
            Scheme under,
            Function<Rig, NativeCollection> collections) {
        scheme = under;
        factory = collections;
        try {
            options.check(type);
        } finally {
            closeLatest();
        }
    }
}
