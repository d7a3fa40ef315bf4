package io.unheap.memory.alloc;

import io.unheap.memory.Words;
import io.unheap.memory.check.Shadow;
import io.unheap.os.VirtualMemory;
import java.lang.foreign.Arena;
import org.jspecify.annotations.Nullable;

/** One zeroed address range, as long as the byte budget. Everything an engine keeps in native memory lies inside. */
public final class Region implements AutoCloseable {
    /** The smallest budget: room for the allocator's tables and a few superblocks. */
    public static final long MIN_BYTES = 256L << 10;
    /** The largest budget: what a pointer's offset can span. */
    public static final long MAX_BYTES = 64L << 30;

    static final long HUGE_PAGE = 2L << 20;
    private static final long PORTABLE_DEFAULT_BYTES = 256L << 20;
    private static final long SMALL_PAGE = 4096;

    private final long base;
    private final long bytes;
    private final @Nullable Range range;
    private final @Nullable Arena arena;
    private final Shadow shadow;
    private boolean resident;

    private Region(long base, long bytes, @Nullable Range range, @Nullable Arena arena) {
        this.base = base;
        this.bytes = bytes;
        this.range = range;
        this.arena = arena;
        this.resident = arena != null;
        this.shadow = Shadow.open(base, bytes);
    }

    /** Returns half of physical memory, or 256 MiB where the whole budget has to be committed at once. */
    public static long defaultBytes(boolean committedAtOnce) {
        return committedAtOnce || !VirtualMemory.isAvailable()
                ? PORTABLE_DEFAULT_BYTES
                : Math.min(MAX_BYTES, VirtualMemory.physicalBytes() / 2);
    }

    /** Reserves a range from the system, or takes it from an arena if {@code portable} or the calls are missing. */
    public static Region reserve(long bytes, boolean portable) {
        if (portable || !VirtualMemory.isAvailable()) {
            Arena arena = Arena.ofShared();
            try {
                return new Region(arena.allocate(bytes, SMALL_PAGE).address(), bytes, null, arena);
            } catch (OutOfMemoryError refused) {
                arena.close();
                throw new IllegalStateException(
                        "The system refused " + bytes + " bytes of portable memory: lower maxBytes", refused);
            }
        }
        Range range = Range.occupy(bytes + HUGE_PAGE);
        return new Region((range.address() + HUGE_PAGE - 1) & -HUGE_PAGE, bytes, range, null);
    }

    /** Returns the first address. */
    public long base() {
        return base;
    }

    /** Returns the length. */
    public long bytes() {
        return bytes;
    }

    /** Returns checked mode's record of this region. */
    public Shadow shadow() {
        return shadow;
    }

    /** Returns whether all of the range is committed for good. */
    public boolean isResident() {
        return resident;
    }

    /** Asks for huge pages from {@code address} on. */
    void adviseHugePages(long address) {
        long from = (address + HUGE_PAGE - 1) & -HUGE_PAGE;
        if (arena == null && from < base + bytes) {
            VirtualMemory.adviseHugePages(from, base + bytes - from);
        }
    }

    /** Commits every page now, so that no operation meets a page fault. Call it before any allocation. */
    public void touch() {
        for (long address = base; !resident && address < base + bytes; address += SMALL_PAGE) {
            if (Shadow.ENABLED) {
                byte state = shadow.state(address);
                shadow.mark(address, Long.BYTES, Shadow.LIVE);
                Words.getAndAdd(address, 0);
                shadow.mark(address, Long.BYTES, state);
            } else {
                Words.getAndAdd(address, 0);
            }
        }
        resident = true;
    }

    /** Commits every page and keeps it out of swap. */
    public void lock() {
        if (arena != null) {
            throw new IllegalStateException("lockPages needs mlock, which portable memory does not have");
        }
        VirtualMemory.lock(base, bytes);
        resident = true;
    }

    /** Gives a range back to the system, and returns whether it did. If so, the range now reads as zero. */
    boolean discard(long address, long length) {
        // The system rounds a length up, so on 64 KiB pages an odd range would take its neighbour with it.
        return !resident
                && ((address | length) & (VirtualMemory.pageBytes() - 1)) == 0
                && VirtualMemory.discard(address, length);
    }

    @Override
    public void close() {
        shadow.close();
        if (arena != null) {
            arena.close();
        } else if (range != null) {
            range.vacate();
        }
    }
}
