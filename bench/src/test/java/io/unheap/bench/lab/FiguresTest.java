package io.unheap.bench.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unheap.bench.lab.CellResult.Memory;
import io.unheap.bench.lab.CellResult.Sample;
import io.unheap.bench.lab.CellResult.Status;
import io.unheap.bench.report.Chart;
import io.unheap.reclaim.Scheme;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;

class FiguresTest {
    private static final LabCell EPOCH = LabCell.of("set", "michael-list").under(Scheme.EPOCH);
    private static final LabCell QSBR = EPOCH.under(Scheme.QSBR);

    @Test
    void errorIsStudentsInterval() {
        Estimate estimate = Estimate.of(List.of(1.0, 2.0, 3.0, 4.0, 5.0));

        assertThat(estimate.mean()).isEqualTo(3);
        assertThat(estimate.error()).isCloseTo(2.776 * Math.sqrt(2.5 / 5), within(0.001));
    }

    @Test
    void severalJvmsGiveTheErrorBetweenThem() {
        CellResult joined =
                CellResult.across(List.of(MadeUp.rate(EPOCH, 90), MadeUp.rate(EPOCH, 110), MadeUp.rate(EPOCH, 100)));

        assertThat(joined.throughput()).isEqualTo(Estimate.of(List.of(90.0, 110.0, 100.0)));
    }

    @Test
    void oneFailedJvmFailsTheCell() {
        CellResult failed = CellResult.without(EPOCH, Status.FAILED, "crashed");

        assertThat(CellResult.across(List.of(MadeUp.rate(EPOCH, 90), failed))).isEqualTo(failed);
    }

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
        Histogram latency = CellBenchmark.newHistogram();
        assertThat(Trial.percentiles(latency)).isEmpty();

        latency.recordValueWithCount(100, 1000);

        assertThat(Trial.percentiles(latency)).containsOnlyKeys("p50", "p90", "p99", "max");
    }

    @Test
    void zipfKeysFollowTheLaw() {
        int[] draws = KeySamples.zipf(100, 1, 7);
        double harmonic =
                IntStream.rangeClosed(1, 100).mapToDouble(rank -> 1.0 / rank).sum();

        List<Long> counts = Arrays.stream(draws)
                .boxed()
                .collect(Collectors.groupingBy(Function.identity(), Collectors.counting()))
                .values()
                .stream()
                .sorted()
                .toList()
                .reversed();

        assertThat(Arrays.stream(draws)).allMatch(key -> key >= 0 && key < 100);
        assertThat((double) counts.get(0) / draws.length).isCloseTo(1 / harmonic, within(0.01));
        assertThat((double) counts.get(1) / draws.length).isCloseTo(0.5 / harmonic, within(0.01));
    }

    @Test
    void aSetStartsAtTheSizeThatItsMixTendsTo() {
        assertThat(EPOCH.withLoad(1000, new Mix(90, 9, 1)).prefill()).isEqualTo(900);
        assertThat(EPOCH.withLoad(1000, Mix.READ_ONLY).prefill()).isEqualTo(500);
        assertThat(KeySamples.distinct(1000, 900, 1)).hasSize(900).doesNotHaveDuplicates();
    }

    @Test
    void aWinnerWithinTheNoiseIsMarked() {
        Chart chart = Charts.winners(List.of(
                MadeUp.rate(EPOCH, 200), MadeUp.rate(QSBR, 100),
                MadeUp.rate(EPOCH.withThreads(2), 200), MadeUp.rate(QSBR.withThreads(2), 202)));

        assertThat(chart.series())
                .flatExtracting(Chart.Series::points)
                .extracting(Chart.Point::label)
                .containsExactly("epoch\n200", "~ qsbr\n202");
    }

    @Test
    void onlyCellsThatRunTheSameCodeShareAJvm() {
        List<LabCell> cells =
                List.of(EPOCH, QSBR, EPOCH.withThreads(2), EPOCH.with(Setting.FENCE, "full"), EPOCH.with(Setting.NEBR));

        assertThat(new Plan(cells, new Timing(Timing.Sharing.NONE, 1, 1, 2, 1, 1)).jvms())
                .hasSize(5);
        assertThat(new Plan(cells, new Timing(Timing.Sharing.SAME_CODE, 1, 1, 2, 1, 1)).jvms())
                .hasSize(4)
                .contains(List.of(EPOCH, EPOCH.withThreads(2)));
    }
}
