package io.unheap.bench.replay;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;

/**
 * Repeats some work until the compiler has finished with it. A replay spins two cores, which on a small machine
 * starves the compiler, so each round is followed by a rest that lasts for as long as the compiler is busy.
 */
final class WarmUp {
    /** One thread for the quick compiler, and two for the optimising one, which would get only one on two cores. */
    static final String COMPILER_THREADS = "-XX:CICompilerCount=3";

    private static final int QUIET_ROUNDS = 4;
    private static final long QUIET_COMPILE_MILLIS = 5;
    /** The system may count processor time in ticks of 10 ms. */
    private static final long REST_NANOS = 20_000_000;

    private static final CompilationMXBean COMPILER = ManagementFactory.getCompilationMXBean();
    private static final OperatingSystemMXBean SYSTEM =
            (OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();

    private WarmUp() {}

    /** Runs at least one round, and starts none after {@code maxSeconds}. Rounds are numbered from 0. */
    static void run(double maxSeconds, IntConsumer round) {
        long deadline = System.nanoTime() + (long) (maxSeconds * 1e9);
        int rounds = 0;
        int quietRounds = 0;
        do {
            long compiled = compilerMillis();
            round.accept(rounds++);
            rest(deadline);
            quietRounds = compilerMillis() - compiled <= QUIET_COMPILE_MILLIS ? quietRounds + 1 : 0;
        } while (quietRounds < QUIET_ROUNDS && deadline - System.nanoTime() > 0);
    }

    /** Returns the time that all finished compilations took. */
    static long compilerMillis() {
        return COMPILER.getTotalCompilationTime();
    }

    private static void rest(long deadline) {
        long busy;
        do {
            long before = SYSTEM.getProcessCpuTime();
            LockSupport.parkNanos(REST_NANOS);
            busy = SYSTEM.getProcessCpuTime() - before;
        } while (busy >= REST_NANOS / 2 && deadline - System.nanoTime() > 0);
    }
}
