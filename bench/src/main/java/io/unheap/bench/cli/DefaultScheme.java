package io.unheap.bench.cli;

import io.unheap.Engine;
import io.unheap.reclaim.Scheme;

/** The scheme that an engine has unless it is told otherwise. */
public final class DefaultScheme {
    private DefaultScheme() {}

    /** Asks a small engine. */
    public static Scheme get() {
        try (Engine engine = Engine.builder().maxBytes(1 << 20).build()) {
            return engine.scheme();
        }
    }
}
