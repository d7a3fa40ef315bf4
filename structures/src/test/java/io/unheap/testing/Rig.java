package io.unheap.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.unheap.Algorithm;
import io.unheap.Engine;
import io.unheap.collections.NativeCollection;
import io.unheap.collections.Option;
import io.unheap.collections.Options;
import io.unheap.reclaim.Scheme;
import io.unheap.reclaim.Stats;
import java.util.ArrayList;
import java.util.List;

/** A seeded engine that reclaims eagerly, and is audited for leaks when the test closes it. */
public final class Rig implements AutoCloseable {
    public final Engine engine;
    private final List<NativeCollection> collections = new ArrayList<>();

    public Rig(Scheme scheme) {
        this(settings(scheme));
    }

    public Rig(Engine.Builder settings) {
        this.engine = settings.build();
    }

    /** Returns the settings of {@link #Rig(Scheme)}, to adjust. */
    public static Engine.Builder settings(Scheme scheme) {
        return Engine.builder()
                .scheme(scheme)
                .maxBytes(256 << 20)
                .hugePages(false)
                .retireBatch(4)
                .quiescentPeriod(2)
                .seed(42);
    }

    /** Has a collection closed before the audit. */
    public <C extends NativeCollection> C own(C collection) {
        collections.add(collection);
        return collection;
    }

    /** Creates a collection of any kind. */
    public NativeCollection create(Algorithm algorithm, Options options) {
        return own(engine.newCollection(algorithm, options));
    }

    /** Creates a collection that can hold {@code capacity} elements even if its size is fixed. */
    public NativeCollection create(Algorithm algorithm, long capacity) {
        return create(algorithm, algorithm.isFixedSize() ? Options.of(Option.SIZE_HINT, capacity) : Options.DEFAULTS);
    }

    /** Asserts that an engine whose collections are all closed holds nothing, down to the allocator's pages. */
    public static void assertNoLeak(Engine engine) {
        engine.reclaim();
        Stats stats = engine.stats();
        assertThat(stats.liveBytes()).as("live bytes in %s", stats).isZero();
        if (engine.scheme() != Scheme.NONE) {
            assertThat(stats.retiredBytes()).as("garbage in %s", stats).isZero();
            assertThat(stats.usedBytes()).as("used bytes in %s", stats).isZero();
        }
    }

    @Override
    public void close() {
        try (engine) {
            collections.forEach(NativeCollection::close);
            assertNoLeak(engine);
        }
    }
}
