package io.unheap.bench.replay;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** What the operating system says about physical memory. */
final class MachineMemory {
    private MachineMemory() {}

    /** Returns the most that this process has had resident, or null where there is no {@code /proc}. */
    static @Nullable Long peakResidentBytes() {
        return bytesIn("/proc/self/status", "VmHWM:");
    }

    /** Returns what a new process could have: no more than is free or reclaimable, nor than a container allows. */
    static long availableBytes() {
        long total = ((OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean()).getTotalMemorySize();
        Long available = bytesIn("/proc/meminfo", "MemAvailable:");
        return available == null ? total : Math.min(total, available);
    }

    private static @Nullable Long bytesIn(String file, String label) {
        try {
            return Files.readAllLines(Path.of(file)).stream()
                    .filter(line -> line.startsWith(label))
                    .map(line -> Long.parseLong(line.replaceAll("\\D", "")) * 1024)
                    .findFirst()
                    .orElse(null);
        } catch (IOException e) {
            return null;
        }
    }
}
