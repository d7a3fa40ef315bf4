package io.unheap.bench.lab.step;

import static org.assertj.core.api.Assertions.assertThat;

import io.unheap.bench.lab.CellResult.Memory;
import io.unheap.bench.lab.CellResult.Sample;
import java.util.List;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;

class StepFiguresTest {
    @Test
    void delayIsMeanGarbageOverTheRateOfRetiring() {
        List<Sample> samples = List.of(new Sample(0, 1000), new Sample(1.5, 1000), new Sample(2, 3000));

        Memory steady = GarbageWatch.summary(samples, 3000, 1_000_000, 0, true);

        assertThat(steady.meanGarbageBytes()).isEqualTo(1250);
        assertThat(steady.retireToFreeNanos()).isEqualTo(2_500_000);
        assertThat(GarbageWatch.summary(samples, 3000, 1_000_000, 0, false).retireToFreeNanos())
                .isNull();
    }

    @Test
    void thinningKeepsASpike() {
        List<Sample> samples = IntStream.range(0, 5000)
                .mapToObj(i -> new Sample(i, i == 1234 ? 99 : 1))
                .toList();

        assertThat(GarbageWatch.summary(samples, 99, 1, 0, true).garbageOverTime())
                .hasSizeLessThan(130)
                .contains(new Sample(1234, 99));
    }

    @Test
    void percentilesBeyondTheSamplesAreLeftOut() {
        Histogram latency = StepBenchmark.newHistogram();
        assertThat(StepTrial.percentiles(latency)).isEmpty();

        latency.recordValueWithCount(100, 1000);

        assertThat(StepTrial.percentiles(latency)).containsOnlyKeys("p50", "p90", "p99", "max");
    }
}
