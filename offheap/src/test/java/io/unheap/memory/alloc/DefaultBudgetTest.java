package io.unheap.memory.alloc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.unheap.os.Limits;
import io.unheap.os.VirtualMemory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class DefaultBudgetTest {
    private static final long MIB = 1 << 20;
    private static final long GIB = 1 << 30;

    private SimulatedKernel kernel;

    @BeforeEach
    void open() {
        assumeTrue(VirtualMemory.isAvailable(), "the calls are Linux's");
        kernel = new SimulatedKernel(64 << 10);
        kernel.files.put("/proc/self/status", "VmSize:\t 3145728 kB\nVmData:\t 1048576 kB\n");
        kernel.files.put(
                "/proc/meminfo", "MemTotal:  16777216 kB\nCommitLimit:   8388608 kB\nCommitted_AS:  6291456 kB\n");
        kernel.files.put("/proc/sys/vm/overcommit_memory", "0\n");
        limit("unlimited", "unlimited");
    }

    @AfterEach
    void close() {
        if (kernel != null) {
            kernel.close();
        }
    }

    @Test
    void withNoLimitItIsHalfOfMemory() {
        assertThat(budget()).isEqualTo(8 * GIB);
        assertThat(DefaultBudget.of(limits(), true, 0, 0)).isEqualTo(256 * MIB);
        kernel.files.clear();
        assertThat(budget()).isEqualTo(kernel.physicalBytes() / 2);
    }

    @Test
    void strictOvercommitIsFittedAndNamed() {
        kernel.files.put("/proc/sys/vm/overcommit_memory", "2\n");
        assertThat(budget()).isEqualTo(GIB);
        assertThat(limits().remedy(3 * GIB)).contains("vm.overcommit_memory=2").doesNotContain("ulimit");
    }

    @Test
    void theDataLimitIsSharedWithTheHeapAndNamed() {
        limit(Long.toString(5 * GIB), "unlimited");
        assertThat(budget()).isEqualTo(2 * GIB);
        assertThat(DefaultBudget.of(limits(), false, 2 * GIB, 0)).isEqualTo(GIB);
        assertThat(DefaultBudget.of(limits(), false, 9 * GIB, 0)).isEqualTo(GIB / 2);
        assertThat(limits().remedy(5 * GIB)).contains("ulimit -d").doesNotContain("ulimit -v", "overcommit");
    }

    @Test
    void theAddressLimitIsFittedWithWhatIsVacantAndNamed() {
        limit("unlimited", Long.toString(5 * GIB));
        assertThat(budget()).isEqualTo(GIB);
        assertThat(DefaultBudget.of(limits(), false, 0, 2 * GIB)).isEqualTo(2 * GIB);
        assertThat(limits().remedy(3 * GIB)).contains("ulimit -v").doesNotContain("ulimit -d");
    }

    @Test
    void theTightestGroupAboveTheProcessCounts() {
        kernel.files.put("/proc/self/cgroup", "0::/pods/pod/app\n");
        kernel.files.put("/proc/self/mountinfo", "30 22 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw\n");
        kernel.files.put("/sys/fs/cgroup/pods/pod/app/memory.max", "max\n");
        kernel.files.put("/sys/fs/cgroup/pods/pod/memory.max", 300 * MIB + "\n");
        kernel.files.put("/sys/fs/cgroup/pods/memory.max", GIB + "\n");
        assertThat(budget()).isEqualTo(150 * MIB);
        assertThat(DefaultBudget.of(limits(), true, 0, 0)).isEqualTo(150 * MIB);
        kernel.files.put("/proc/self/cgroup", "0::/\n");
        kernel.files.put("/sys/fs/cgroup/memory.max", 2 * GIB + "\n");
        assertThat(budget()).isEqualTo(GIB);
    }

    @Test
    void aFirstVersionGroupIsFoundBelowTheMountsRoot() {
        kernel.files.put("/proc/self/cgroup", "5:cpu:/other\n4:memory:/docker/abc\n0::/\nnonsense\n");
        kernel.files.put(
                "/proc/self/mountinfo", "35 31 0:32 /docker/abc /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory\n");
        kernel.files.put("/sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n");
        assertThat(budget()).isEqualTo(8 * GIB);
        kernel.files.put("/sys/fs/cgroup/memory/memory.limit_in_bytes", GIB + "\n");
        assertThat(budget()).isEqualTo(GIB / 2);
    }

    private void limit(String data, String addresses) {
        kernel.files.put(
                "/proc/self/limits",
                "Max data size     " + data + "   unlimited   bytes\nMax address space   " + addresses
                        + "   unlimited   bytes\n");
    }

    private Limits limits() {
        return new Limits(kernel);
    }

    private long budget() {
        return DefaultBudget.of(limits(), false, 0, 0);
    }
}
