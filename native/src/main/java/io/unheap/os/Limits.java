package io.unheap.os;

import java.util.ArrayList;
import java.util.List;

/** What the system allows this process, read afresh at each call. A limit that is absent or unreadable is {@link #NONE}. */
public final class Limits {
    /** No limit. */
    public static final long NONE = Long.MAX_VALUE;

    private final Kernel kernel;

    /** Reads the limits that a kernel reports. */
    public Limits(Kernel kernel) {
        this.kernel = kernel;
    }

    /** Returns the machine's memory, or the container's limit if that is less. */
    public long memoryBytes() {
        long listed = kibibytes(kernel.read("/proc/meminfo"), "MemTotal:");
        long physical = listed != NONE ? listed : kernel.physicalBytes(); // the file first, since it needs no JNA
        return Math.min(physical > 0 ? physical : NONE, containerBytes());
    }

    /** Returns how many more bytes can be made writable. */
    public long writableBytesLeft() {
        return Math.min(dataLeft(), commitLeft());
    }

    /** Returns how many more addresses {@code ulimit -v} allows. */
    public long addressesLeft() {
        return leftUnder("Max address space", "VmSize:");
    }

    /** Says what to change so that {@code bytes} can be had, naming each limit that leaves less. */
    public String remedy(long bytes) {
        List<String> causes = new ArrayList<>();
        blame(causes, "`ulimit -v`", addressesLeft(), bytes);
        blame(causes, "`ulimit -d`", dataLeft(), bytes);
        blame(causes, "the commit limit of vm.overcommit_memory=2", commitLeft(), bytes);
        return "lower maxBytes, or "
                + (causes.isEmpty()
                        ? "check `ulimit -v`, `ulimit -d`, vm.overcommit_memory and vm.max_map_count"
                        : "raise " + String.join(" and ", causes));
    }

    private static void blame(List<String> causes, String limit, long left, long bytes) {
        if (left < bytes) {
            causes.add(limit + " (" + left + " bytes left)");
        }
    }

    private long dataLeft() {
        return leftUnder("Max data size", "VmData:");
    }

    private long commitLeft() {
        if (!kernel.read("/proc/sys/vm/overcommit_memory").strip().equals("2")) {
            return NONE;
        }
        String memory = kernel.read("/proc/meminfo");
        return left(kibibytes(memory, "CommitLimit:"), kibibytes(memory, "Committed_AS:"));
    }

    private long leftUnder(String limitLabel, String usedLabel) {
        long limit = numberAfter(kernel.read("/proc/self/limits"), limitLabel);
        return limit == NONE ? NONE : left(limit, kibibytes(kernel.read("/proc/self/status"), usedLabel));
    }

    /** The tightest limit on the process's control group or one above it, in either version of control groups. */
    private long containerBytes() {
        long least = NONE;
        List<String> mounts = kernel.read("/proc/self/mountinfo").lines().toList();
        for (String membership : kernel.read("/proc/self/cgroup").lines().toList()) {
            String[] fields = membership.split(":", 3); // number:controllers:path
            if (fields.length < 3) {
                continue;
            }
            boolean unified = fields[1].isEmpty();
            if (unified || listsMemory(fields[1])) {
                for (String mount : mounts) {
                    if (unified ? mount.contains(" - cgroup2 ") : mount.contains(" - cgroup ") && listsMemory(mount)) {
                        String file = unified ? "/memory.max" : "/memory.limit_in_bytes";
                        least = Math.min(least, leastAlong(mount, fields[2], file));
                    }
                }
            }
        }
        return least;
    }

    private long leastAlong(String mount, String group, String file) {
        String[] fields = mount.split(" ", -1); // id parent device root directory ...
        if (fields.length < 5) {
            return NONE;
        }
        // A container often has only its own part of the tree mounted.
        String root = fields[3].equals("/") ? "" : fields[3];
        String path = (group + "/").startsWith(root + "/") ? group.substring(root.length()) : "";
        long least = NONE;
        for (int end = path.equals("/") ? 0 : path.length(); end >= 0; end = path.lastIndexOf('/', end - 1)) {
            least = Math.min(least, numberAfter(kernel.read(fields[4] + path.substring(0, end) + file), ""));
        }
        return least;
    }

    /** Whether the list of options that ends a line names the memory controller. */
    private static boolean listsMemory(String line) {
        return ("," + line.substring(line.lastIndexOf(' ') + 1) + ",").contains(",memory,");
    }

    private static long left(long limit, long used) {
        return limit == NONE || used == NONE ? limit : Math.max(0, limit - used);
    }

    private static long kibibytes(String text, String label) {
        long number = numberAfter(text, label);
        return number > NONE / 1024 ? NONE : number * 1024;
    }

    private static long numberAfter(String text, String label) {
        for (String line : text.lines().toList()) {
            if (line.startsWith(label)) {
                try {
                    return Long.parseLong(line.substring(label.length()).strip().split(" ", 2)[0]);
                } catch (NumberFormatException unlimited) {
                    return NONE;
                }
            }
        }
        return NONE;
    }
}
