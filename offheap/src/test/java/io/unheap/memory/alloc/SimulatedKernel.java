package io.unheap.memory.alloc;

import static org.assertj.core.api.Assertions.assertThat;

import io.unheap.os.Kernel;
import io.unheap.os.VirtualMemory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;

/**
 * A Linux that can refuse, played inside one real mapping so that its memory can be used. A call that touches a page which
 * the library does not own fails the test.
 */
final class SimulatedKernel implements Kernel, AutoCloseable {
    enum Page {
        UNMAPPED,
        APPLICATIONS,
        READABLE,
        WRITABLE
    }

    /** What a failed {@code mmap(MAP_FIXED)} leaves behind. */
    enum Aftermath {
        INTACT,
        HOLE,
        TAKEN_BY_THE_APPLICATION
    }

    static final int HUGE = 14;
    static final int NOT_HUGE = 15;

    private static final long BYTES = 512L << 20;
    private static final int WRITE = 0x2;
    private static final int FIXED = 0x10;
    private static final int DONT_NEED = 4;
    private static final int NO_MEMORY = -12;
    private static final int INVALID = -22;

    final List<String> calls = new ArrayList<>();
    final Map<String, String> files = new HashMap<>();
    /** Is given each call's number, and says whether it fails. */
    IntPredicate fails = call -> false;

    Aftermath aftermath = Aftermath.INTACT;
    long addressLimit = Long.MAX_VALUE;
    long writableLimit = Long.MAX_VALUE;

    private final VirtualMemory real = new VirtualMemory(LINUX);
    private final long base = real.reserve(BYTES, Region.HUGE_PAGE);
    private final long pageBytes;
    private final Page[] pages;
    private final int[] advice;
    private final boolean[] locked;

    SimulatedKernel(long pageBytes) {
        this.pageBytes = Math.max(pageBytes, real.pageBytes());
        pages = new Page[(int) (BYTES / this.pageBytes)];
        advice = new int[pages.length];
        locked = new boolean[pages.length];
        Arrays.fill(pages, Page.UNMAPPED);
        pages[pages.length - 1] = Page.APPLICATIONS; // so that addresses do not come aligned
        real.occupy(base, BYTES);
    }

    AddressSpace newSpace() {
        return new AddressSpace(new VirtualMemory(this));
    }

    Page pageAt(long address) {
        return pages[index(address)];
    }

    int adviceAt(long address) {
        return advice[index(address)];
    }

    long bytesThatAre(Page state) {
        return Arrays.stream(pages).filter(page -> page == state).count() * pageBytes;
    }

    long reservedBytes() {
        return bytesThatAre(Page.READABLE) + bytesThatAre(Page.WRITABLE);
    }

    /** Maps a page for the application where the system would, which is just below the library's. */
    void mapForTheApplication() {
        set(highestGap(pageBytes), pageBytes, Page.APPLICATIONS);
    }

    @Override
    public long mmap(long address, long bytes, int protection, int flags) {
        boolean failing = fails("mmap");
        if ((flags & FIXED) != 0) {
            requireOwned(address, bytes);
            if (failing) {
                if (aftermath != Aftermath.INTACT) {
                    set(address, bytes, aftermath == Aftermath.HOLE ? Page.UNMAPPED : Page.APPLICATIONS);
                }
                return NO_MEMORY;
            }
        } else if (failing || reservedBytes() + bytes > addressLimit) {
            return NO_MEMORY;
        } else if (address < base || !isUnmapped(address, bytes)) {
            address = highestGap(bytes); // as old kernels do, which know no MAP_FIXED_NOREPLACE
        }
        set(address, bytes, (protection & WRITE) != 0 ? Page.WRITABLE : Page.READABLE);
        return address;
    }

    @Override
    public int munmap(long address, long bytes) {
        requireOwned(address, bytes);
        if (fails("munmap")) {
            return NO_MEMORY;
        }
        set(address, bytes, Page.UNMAPPED);
        return 0;
    }

    @Override
    public int mprotect(long address, long bytes, int protection) {
        requireOwned(address, bytes);
        boolean write = (protection & WRITE) != 0;
        boolean failing = fails("mprotect") || (write && bytesThatAre(Page.WRITABLE) + bytes > writableLimit);
        // A failure comes after the first page has changed.
        int end = failing ? index(address) + 1 : end(address, bytes);
        Arrays.fill(pages, index(address), end, write ? Page.WRITABLE : Page.READABLE);
        return failing ? NO_MEMORY : 0;
    }

    @Override
    public int madvise(long address, long bytes, int kind) {
        requireOwned(address, bytes);
        if (fails("madvise") || (kind == DONT_NEED && locked[index(address)])) {
            return INVALID;
        }
        if (kind == DONT_NEED) {
            return LINUX.madvise(address, (end(address, bytes) - index(address)) * pageBytes, kind);
        }
        Arrays.fill(advice, index(address), end(address, bytes), kind);
        return 0;
    }

    @Override
    public int mlock(long address, long bytes) {
        return setLocked("mlock", address, bytes, true);
    }

    @Override
    public int munlock(long address, long bytes) {
        return setLocked("munlock", address, bytes, false);
    }

    @Override
    public long pageBytes() {
        return pageBytes;
    }

    @Override
    public long physicalBytes() {
        return 32L << 30;
    }

    @Override
    public String read(String path) {
        return files.getOrDefault(path, "");
    }

    @Override
    public void close() {
        real.release(base, BYTES);
    }

    private int setLocked(String call, long address, long bytes, boolean state) {
        requireOwned(address, bytes);
        if (fails(call)) {
            return NO_MEMORY;
        }
        Arrays.fill(locked, index(address), end(address, bytes), state);
        return 0;
    }

    private boolean fails(String call) {
        calls.add(call);
        return fails.test(calls.size() - 1);
    }

    private void requireOwned(long address, long bytes) {
        assertThat(address % pageBytes).as("misalignment").isZero();
        for (int page = index(address); page < end(address, bytes); page++) {
            if (pages[page] == Page.UNMAPPED || pages[page] == Page.APPLICATIONS) {
                throw new AssertionError("Touched a page that is " + pages[page] + " after " + calls);
            }
        }
    }

    private void set(long address, long bytes, Page state) {
        Arrays.fill(pages, index(address), end(address, bytes), state);
        Arrays.fill(advice, index(address), end(address, bytes), 0);
        Arrays.fill(locked, index(address), end(address, bytes), false);
        assertThat(real.discard(address, bytes)).isTrue();
    }

    private boolean isUnmapped(long address, long bytes) {
        return Arrays.stream(pages, index(address), end(address, bytes)).allMatch(page -> page == Page.UNMAPPED);
    }

    private long highestGap(long bytes) {
        long free = 0;
        for (int page = pages.length - 1; page >= 0; page--) {
            free = pages[page] == Page.UNMAPPED ? free + pageBytes : 0;
            if (free >= bytes) {
                return base + page * pageBytes;
            }
        }
        throw new AssertionError("The simulated addresses ran out");
    }

    private int index(long address) {
        return (int) ((address - base) / pageBytes);
    }

    private int end(long address, long bytes) {
        return index(address + bytes + pageBytes - 1);
    }
}
