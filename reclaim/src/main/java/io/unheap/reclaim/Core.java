package io.unheap.reclaim;

import io.unheap.memory.MemoryBudgetException;
import io.unheap.memory.alloc.Allocator;
import io.unheap.memory.alloc.Region;
import io.unheap.os.ProcessBarrier;
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;

/** What the participants of one domain share. It never refers to the {@link Domain}, so a cleaner can hold it. */
final class Core {
    static final long GOLDEN_GAMMA = 0x9E37_79B9_7F4A_7C15L;

    private static final long MAX_BATCH_BYTES = 256 << 10;
    private static final int ASYMMETRIC_BATCH = 1024;
    private static final int FENCED_BATCH = 128;

    final Scheme scheme;
    final boolean asymmetric;
    final int batchNodes;
    final long batchBytes;
    final int quiescentPeriod;
    final Region region;
    final Allocator allocator;
    final Freelists freelists;
    final Clock clock = new Clock();
    final Roster roster;
    final Stalls stalls = new Stalls(this);
    final Closings closings = new Closings(this);
    /** The gate of the domain's own housekeeping. */
    final Gate housekeeping;
    /** Thrown inside operations, which are then retried; a caller sees the fuller {@link Gate#refusal()}. */
    final MemoryBudgetException noRoom;

    volatile boolean lastSweepGaveUp;

    final AtomicLong refusals = new AtomicLong();
    final AtomicLong peakGarbage = new AtomicLong();
    private final AtomicLong seeds;
    private final AtomicLong gates = new AtomicLong();

    Core(Domain.Builder settings, Function<Core, Guard> guards) {
        this.scheme = settings.scheme;
        this.asymmetric =
                settings.fenceMode == FenceMode.ASYMMETRIC && !settings.portable && ProcessBarrier.isExpedited();
        this.batchNodes =
                settings.retireBatch != 0 ? settings.retireBatch : asymmetric ? ASYMMETRIC_BATCH : FENCED_BATCH;
        this.quiescentPeriod = settings.quiescentPeriod;
        this.seeds = new AtomicLong(settings.seed());
        long maxBytes = settings.maxBytes != 0
                ? settings.maxBytes
                : Region.defaultBytes(settings.portable || settings.preTouch || settings.lockPages);
        this.batchBytes = Math.min(MAX_BATCH_BYTES, maxBytes / 256);
        this.region = Region.reserve(maxBytes, settings.portable);
        this.allocator = new Allocator(region, settings.hugePages);
        this.freelists = new Freelists(region.base());
        this.roster = new Roster(() -> guards.apply(this));
        this.noRoom = new NoRoom(maxBytes);
        this.housekeeping = new Gate(this, this, 0);
        try {
            if (settings.lockPages) {
                region.lock();
            } else if (settings.preTouch) {
                region.touch();
            }
        } catch (RuntimeException refused) {
            region.close();
            throw refused;
        }
        if (scheme == Scheme.TAGGED_FREELIST) {
            region.shadow().allowStaleReads();
        }
    }

    static Guard newGuard(Core core) {
        return switch (core.scheme) {
            case REFERENCE_COUNTING -> new CountingGuard(core);
            case HAZARD_POINTERS -> new HazardGuard(core);
            case EPOCH -> new EpochGuard(core);
            case QSBR -> new QuiescentGuard(core);
            case TAGGED_FREELIST -> new TaggedGuard(core);
            case INTERVAL -> new IntervalGuard(core);
            case NONE -> new LeakingGuard(core);
        };
    }

    /** The finaliser of SplitMix64. */
    static long mix(long state) {
        long bits = (state ^ (state >>> 30)) * 0xBF58_476D_1CE4_E5B9L;
        bits = (bits ^ (bits >>> 27)) * 0x94D0_49BB_1331_11EBL;
        return bits ^ (bits >>> 31);
    }

    long nextSeed() {
        return mix(seeds.addAndGet(GOLDEN_GAMMA));
    }

    long nextGateId() {
        return gates.incrementAndGet();
    }

    /** Orders unlinking before the scan that follows, on this thread and, if they do not fence, on all the others. */
    void reclaimerFence() {
        VarHandle.fullFence();
        // A lone record is the caller's, and a thread that adds another does so by CAS before it reads any link.
        if (asymmetric && roster.all().length > 1) {
            ProcessBarrier.run();
        }
    }

    /** Returns the bytes retired and not yet freed, and records their peak. */
    long sampleGarbage() {
        long garbage = roster.members().garbage();
        if (garbage > peakGarbage.get()) {
            peakGarbage.accumulateAndGet(garbage, Math::max);
        }
        return Math.max(0, garbage);
    }

    /** Answers a record's signals, once its operation has ended or been turned away. */
    void afterLeaving(Guard guard) {
        boolean closing = guard.hasSignal(Participant.CLOSING | Participant.CLOSED);
        if (closing) {
            guard.clearSignal(Participant.CLOSING);
        }
        if (guard.hasSignal(Participant.STALLED)) {
            guard.clearSignal(Participant.STALLED);
        }
        if (guard.hasSignal(Participant.SPARE)) {
            guard.giveBack();
        }
        if (closing) {
            closings.finish();
        }
    }

    private static final class NoRoom extends MemoryBudgetException {
        private static final long serialVersionUID = 1;

        NoRoom(long maxBytes) {
            super("No room within maxBytes of " + maxBytes, false);
        }
    }
}
