package io.unheap.reclaim;

import io.unheap.memory.MemoryBudgetException;
import io.unheap.reclaim.presence.Roster;
import io.unheap.reclaim.support.ReclaimEvents;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/** Says what fills a domain's budget, and counts the writes that found it full. */
final class DomainMeter {
    private final Scheme scheme;
    private final DomainMemory memory;
    private final Roster roster;
    private final Supplier<Optional<String>> stalledThread;
    private final AtomicLong refusals = new AtomicLong();

    DomainMeter(Scheme scheme, DomainMemory memory, Roster roster, Supplier<Optional<String>> stalledThread) {
        this.scheme = scheme;
        this.memory = memory;
        this.roster = roster;
        this.stalledThread = stalledThread;
    }

    Stats stats() {
        return new Stats(memory, roster, refusals.get(), stalledThread.get());
    }

    void recordRefusal() {
        refusals.incrementAndGet();
        if (ReclaimEvents.ENABLED) {
            Stats stats = stats();
            ReclaimEvents.refused(stats.maxBytes(), stats.liveBytes(), stats.retiredBytes());
        }
    }

    MemoryBudgetException explainRefusal() {
        Stats stats = stats();
        String blame = stats.stalledThread()
                .map(thread -> "; thread " + thread + " is holding reclamation back")
                .orElse(scheme == Scheme.NONE ? "; scheme none never frees" : "");
        return new MemoryBudgetException("No room within maxBytes of " + stats.maxBytes() + ": " + stats.liveBytes()
                + " bytes are live and " + stats.retiredBytes() + " await reclamation" + blame);
    }
}
