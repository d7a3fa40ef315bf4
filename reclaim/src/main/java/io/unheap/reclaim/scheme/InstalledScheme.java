package io.unheap.reclaim.scheme;

import io.unheap.reclaim.presence.Participant;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * A scheme at work in one domain.
 *
 * @param reclaimers makes the reclaimer of a new record
 * @param stalledThread names the thread that is holding reclamation back, if there is one
 */
public record InstalledScheme(Function<Participant, Reclaimer> reclaimers, Supplier<Optional<String>> stalledThread) {
    /** For a scheme that cannot tell who holds it back. */
    public InstalledScheme(Function<Participant, Reclaimer> reclaimers) {
        this(reclaimers, Optional::empty);
    }
}
