package io.unheap.bench.lab.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.OptionalDouble;

/** Linux's count of all processor time, and of the part that went to other virtual machines. Both are 0 elsewhere. */
record CpuTime(long total, long stolen) {
    private static final int STEAL_COLUMN = 7;

    static CpuTime now() {
        try {
            long[] ticks = Arrays.stream(
                            Files.readAllLines(Path.of("/proc/stat")).getFirst().split(" +", -1))
                    .skip(1)
                    .limit(STEAL_COLUMN + 1)
                    .mapToLong(Long::parseLong)
                    .toArray();
            return new CpuTime(Arrays.stream(ticks).sum(), ticks[STEAL_COLUMN]);
        } catch (IOException notLinux) {
            return new CpuTime(0, 0);
        }
    }

    OptionalDouble stolenSince() {
        CpuTime end = now();
        return end.total == total
                ? OptionalDouble.empty()
                : OptionalDouble.of((double) (end.stolen - stolen) / (end.total - total));
    }
}
