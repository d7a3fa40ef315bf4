package io.unheap.reclaim;

/** A canary: a scheme that frees each node the moment it is retired. The suites must catch it. */
public final class HastyScheme {
    private HastyScheme() {}

    public static Domain newDomain() {
        return new Domain(
                Domain.builder().scheme(Scheme.NONE).maxBytes(1 << 20).seed(1), core -> new LeakingGuard(core) {
                    @Override
                    void retireNode(long node) {
                        discardNode(node);
                    }
                });
    }
}
