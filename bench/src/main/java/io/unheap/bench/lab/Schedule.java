package io.unheap.bench.lab;

/** The iterations that JMH runs for one cell, or for both sides of a duel. */
public record Schedule(int warmups, int warmupMillis, int iterations, int iterationMillis) {
    long millis() {
        return (long) warmups * warmupMillis + (long) iterations * iterationMillis;
    }
}
