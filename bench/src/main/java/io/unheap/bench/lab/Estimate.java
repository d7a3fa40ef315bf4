package io.unheap.bench.lab;

import java.util.List;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/** A mean, and half the width of its 95% confidence interval. */
public record Estimate(double mean, double error) {
    /** The relative error allowed for in every ratio, since two JVMs differ by more than one JVM's iterations show. */
    public static final double BETWEEN_JVMS = 0.05;

    /** A quotient of two estimates, with the ends of its interval. */
    public record Ratio(double value, double low, double high) {
        private static Ratio of(double value, double logSpread) {
            return new Ratio(value, value / Math.exp(logSpread), value * Math.exp(logSpread));
        }

        public Ratio over(Ratio other) {
            return of(value / other.value, Math.hypot(Math.log(high / value), Math.log(other.high / other.value)));
        }
    }

    /** Returns Student's estimate from two or more samples. */
    public static Estimate of(List<Double> samples) {
        SummaryStatistics statistics = new SummaryStatistics();
        samples.forEach(statistics::addValue);
        double t = new TDistribution(null, samples.size() - 1).inverseCumulativeProbability(0.975);
        return new Estimate(statistics.getMean(), t * statistics.getStandardDeviation() / Math.sqrt(samples.size()));
    }

    /** Returns the median of one or more samples. */
    public static double median(List<Double> samples) {
        List<Double> sorted = samples.stream().sorted().toList();
        return (sorted.get(sorted.size() / 2) + sorted.get((sorted.size() - 1) / 2)) / 2;
    }

    /** Returns {@code numerator} divided by this, with the same relative error. */
    public Estimate into(double numerator) {
        return new Estimate(numerator / mean, numerator / mean * error / mean);
    }

    public Estimate minus(Estimate other) {
        return new Estimate(mean - other.mean, Math.hypot(error, other.error));
    }

    /** Returns this divided by another. Both must be positive. Relative errors add in quadrature, on a log scale. */
    public Ratio over(Estimate other) {
        return Ratio.of(
                mean / other.mean, Math.hypot(Math.hypot(error / mean, other.error / other.mean), BETWEEN_JVMS));
    }
}
