package io.unheap.bench.lab.contender;

import io.unheap.Engine;
import io.unheap.bench.lab.LabCell;
import io.unheap.bench.lab.Setting;
import io.unheap.collections.NativeCollection;
import io.unheap.collections.Options;
import io.unheap.reclaim.FenceMode;
import io.unheap.reclaim.Scheme;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;

/** Makes the engine and the collection of a cell that has a scheme. */
public final class Engines {
    private static final int HEATING_ROUNDS = 10;

    private Engines() {}

    /** Returns an engine with the cell's scheme and tuning, and otherwise as a user gets it. */
    public static Engine open(LabCell cell) {
        return open(cell, Engine.builder());
    }

    /**
     * As {@link #open(LabCell)}, from other settings than the defaults.
     *
     * @throws UnsupportedOperationException if this system lacks the cell's fence mode
     */
    public static Engine open(LabCell cell, Engine.Builder builder) {
        builder.scheme(cell.reclaimer().orElseThrow());
        Optional<FenceMode> fences = cell.text(Setting.FENCE).map(id -> FenceMode.valueOf(id.toUpperCase(Locale.ROOT)));
        fences.ifPresent(builder::fenceMode);
        cell.text(Setting.RETIRE_BATCH).map(Integer::parseInt).ifPresent(builder::retireBatch);
        cell.text(Setting.QUIESCENT_PERIOD).map(Integer::parseInt).ifPresent(builder::quiescentPeriod);
        Engine built = builder.build();
        if (fences.isPresent() && fences.get() != built.fenceMode()) {
            built.close();
            throw new UnsupportedOperationException("this system has no asymmetric fences");
        }
        return built;
    }

    /** Returns an empty collection of the cell's algorithm, with no size hint. */
    public static NativeCollection collection(Engine engine, LabCell cell) {
        return engine.newCollection(cell.libraryAlgorithm().orElseThrow(), Options.DEFAULTS);
    }

    /** If the cell asks for it, runs some work under all schemes in turn, so that the JIT's profiles see them all. */
    public static void heatAllSchemes(LabCell cell, Consumer<Engine> work) {
        for (int round = 0; cell.has(Setting.ALL_SCHEMES_HOT) && round < HEATING_ROUNDS; round++) {
            for (Scheme scheme : Scheme.values()) {
                try (Engine engine = Engine.builder().scheme(scheme).build()) {
                    work.accept(engine);
                }
            }
        }
    }
}
