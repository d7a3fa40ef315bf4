package io.unheap.bench.study;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The Markov model of a ticket lock, by Boyd-Wickizer and others (2012). With k of n cores at the lock, another arrives
 * at the rate (n - k) / outside. With k waiting, the holder leaves at the rate 1 / (section + k * transfer / 2).
 *
 * @param outside the time between one core's critical sections
 * @param section the time in the critical section
 * @param transfer the time to answer one waiter's request for the lock's cache line
 */
record TicketModel(double outside, double section, double transfer) {
    /** Returns the throughput on a number of cores, as a multiple of that on one. */
    double speedup(int cores) {
        // Logarithms, since the products overflow.
        double[] logWeights = new double[cores + 1];
        for (int k = 0; k < cores; k++) {
            logWeights[k + 1] = logWeights[k] + Math.log((cores - k) / outside * (section + k * transfer / 2));
        }
        double largest = Arrays.stream(logWeights).max().orElseThrow();
        double total = 0;
        double working = 0;
        for (int k = 0; k <= cores; k++) {
            double weight = Math.exp(logWeights[k] - largest);
            total += weight;
            working += weight * (cores - k);
        }
        return working / total * (outside + section) / outside;
    }

    /** Returns the speedup on a number of cores, as a share of the best on that many or fewer. */
    double shareOfPeak(int cores) {
        return speedup(cores)
                / IntStream.rangeClosed(1, cores)
                        .mapToDouble(this::speedup)
                        .max()
                        .orElseThrow();
    }
}
