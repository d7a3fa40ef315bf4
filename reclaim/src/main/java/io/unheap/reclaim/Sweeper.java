package io.unheap.reclaim;

import io.unheap.os.ProcessBarrier;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * Frees all that is safe to free, whichever thread retired or cached it. A sweep claims the other records and works on
 * those that are idle; their holders go on with spares meanwhile. It waits a bounded time for operations under way,
 * and not at all while an earlier wait has proved futile.
 */
final class Sweeper {
    private static final int SPINS = 64;
    private static final int PARKS = 400;
    private static final long PARK_NANOS = 200_000;

    private final Core core;
    private final AtomicInteger sweeping = new AtomicInteger();
    private volatile boolean futile;

    Sweeper(Core core) {
        this.core = core;
    }

    /** Frees the garbage and caches of a record that no live thread holds, or that is the idle annex of {@code self}. */
    static void adoptIfVacant(Guard self, Guard other) {
        if ((other.host == self || other.isVacant()) && other.signal(Participant.CLAIMED)) {
            // A new holder takes the record by CAS and then checks the claim, so no barrier is needed.
            if ((other.host == self || other.isVacant()) && other.observePresence() == Participant.IDLE) {
                other.rest();
                other.collect();
                other.flush();
            }
            other.clearSignal(Participant.CLAIMED);
        }
    }

    /** Sends offline a record whose thread is dead or, if {@code evenIfAlive}, outside any operation. */
    static void restIfIdle(Guard other, boolean evenIfAlive) {
        if ((evenIfAlive || other.isVacant()) && other.signal(Participant.CLAIMED)) {
            if (evenIfAlive) {
                ProcessBarrier.run();
            }
            if ((evenIfAlive || other.isVacant()) && other.observePresence() == Participant.IDLE) {
                other.rest();
            }
            other.clearSignal(Participant.CLAIMED);
        }
    }

    /** Returns whether memory came free while it ran. With {@code trim}, free pages then go back to the system. */
    boolean sweep(boolean trim) {
        try (Guard self = core.housekeeping.enter()) {
            self.pause();
            long usedBefore = core.allocator.usedBytes();
            long garbageBefore = core.sampleGarbage();
            sweeping.incrementAndGet();
            boolean settled;
            try {
                settled = collectAll(self);
                if (self instanceof PooledGuard pooled) {
                    settled &= dissolvePools(pooled);
                }
                self.flush();
                core.allocator.releaseIdleSuperblocks();
            } finally {
                sweeping.decrementAndGet();
            }
            // Another sweep may have claimed the very records that hold the garbage.
            futile = !(await(() -> sweeping.get() == 0) && settled);
            if (trim) {
                core.allocator.trim();
            }
            return core.allocator.usedBytes() < usedBefore || core.sampleGarbage() < garbageBefore;
        }
    }

    private boolean collectAll(Guard self) {
        List<Guard> claimed = new ArrayList<>();
        for (Guard other : core.roster.all()) {
            if (other != self && other.signal(Participant.CLAIMED)) {
                claimed.add(other);
            }
        }
        try {
            if (!claimed.isEmpty()) {
                ProcessBarrier.run();
            }
            return await(() -> collectIdle(self, claimed));
        } finally {
            claimed.forEach(other -> other.clearSignal(Participant.CLAIMED));
        }
    }

    /** Returns whether there is nothing left to wait for. */
    private boolean collectIdle(Guard self, List<Guard> claimed) {
        boolean settled = true;
        List<Guard> idle = new ArrayList<>(List.of(self));
        for (Guard other : claimed) {
            if (other.observePresence() == Participant.IDLE) {
                other.rest();
                idle.add(other);
            } else if (other.isProtecting() && other.holder != self.holder) {
                settled = false;
            }
        }
        for (Guard guard : idle) {
            guard.collect();
            guard.flush();
            settled &= !guard.hasGarbage();
        }
        return settled;
    }

    /** Type stability matters only to operations under way, so a pool can dissolve once each of those has ended. */
    private boolean dissolvePools(PooledGuard self) {
        if (!awaitOperations()) {
            return false;
        }
        long[] chains = core.freelists.detachAll();
        if (chains.length == 0) {
            return true;
        }
        ProcessBarrier.run();
        if (!awaitOperations()) {
            core.freelists.reattach(chains);
            return false;
        }
        self.dissolve(chains);
        return true;
    }

    private boolean awaitOperations() {
        for (Guard other : core.roster.all()) {
            if (!await(() -> !other.isProtecting())) {
                return false;
            }
        }
        return true;
    }

    private boolean await(BooleanSupplier done) {
        int rounds = futile ? 2 : SPINS + PARKS;
        for (int round = 0; round < rounds; round++) {
            if (done.getAsBoolean()) {
                return true;
            }
            if (round < SPINS) {
                Thread.onSpinWait();
            } else {
                LockSupport.parkNanos(PARK_NANOS);
            }
        }
        return false;
    }
}
