package io.unheap.bench.lab.show;

import static org.assertj.core.api.Assertions.assertThat;

import io.unheap.bench.lab.LabCell;
import io.unheap.bench.lab.MadeUp;
import io.unheap.bench.report.Chart;
import io.unheap.reclaim.Scheme;
import java.util.List;
import org.junit.jupiter.api.Test;

class ChartsTest {
    private static final LabCell EPOCH = LabCell.of("set", "michael-list").under(Scheme.EPOCH);
    private static final LabCell QSBR = EPOCH.under(Scheme.QSBR);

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
}
