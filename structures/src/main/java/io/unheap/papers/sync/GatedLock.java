package io.unheap.papers.sync;

import io.unheap.facade.Budgeted;
import io.unheap.memory.LockKind;
import io.unheap.memory.NativeLock;
import io.unheap.memory.Words;
import io.unheap.reclaim.Gate;
import io.unheap.reclaim.Guard;
import java.util.Objects;

/**
 * Any {@link SpinLock} as a {@link NativeLock}. A waiter stays inside the gate, which keeps the lock's memory, but with
 * its guard paused, so that it holds back no garbage. A holder is outside between its two calls.
 */
public final class GatedLock implements NativeLock {
    private static final long NOBODY = 0;

    private final Gate gate;
    private final SpinLock lock;

    /** Allocates a free lock behind a new gate. */
    public GatedLock(Gate gate, LockKind kind) {
        long bytes = SpinLock.bytes(Objects.requireNonNull(kind, "kind"));
        this.gate = gate;
        this.lock = SpinLock.at(Budgeted.call(gate, guard -> guard.allocateBlock(bytes)), kind, gate::isClosed);
    }

    @Override
    public void lock() {
        try (Guard guard = gate.enter()) {
            guard.pause();
            if (isHeldByCaller()) {
                throw new IllegalMonitorStateException("This thread holds the lock already, and it is not reentrant");
            }
            lock.lock();
            setOwner(Thread.currentThread().threadId());
        }
    }

    @Override
    public boolean tryLock() {
        try (Guard guard = gate.enter()) {
            guard.pause();
            boolean taken = lock.tryLock();
            if (taken) {
                setOwner(Thread.currentThread().threadId());
            }
            return taken;
        }
    }

    @Override
    public void unlock() {
        try (Guard guard = gate.enter()) {
            guard.pause();
            if (!isHeldByCaller()) {
                throw new IllegalMonitorStateException("This thread does not hold the lock");
            }
            setOwner(NOBODY);
            lock.unlock();
        }
    }

    private boolean isHeldByCaller() {
        return Words.getAcquire(lock.ownerWord()) == Thread.currentThread().threadId();
    }

    private void setOwner(long thread) {
        Words.setRelease(lock.ownerWord(), thread);
    }

    @Override
    public void close() {
        gate.close(guard -> guard.freeBlock(lock.address));
    }
}
