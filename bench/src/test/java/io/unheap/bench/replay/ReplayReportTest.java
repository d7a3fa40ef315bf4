package io.unheap.bench.replay;

import static org.assertj.core.api.Assertions.assertThat;

import io.unheap.bench.Invocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplayReportTest {
    @Test
    void theReportHasItsChartsAndNamesTheFileAsText(@TempDir Path folder) throws IOException {
        Path flow = Files.writeString(folder.resolve("<b>&.csv"), "1.0,1,7,100,5000,1\n");
        Path report = folder.resolve("report.html");

        Invocation.of("replay", flow.toString(), "--scheme=epoch", "--seconds=0.01", "--json", "--report=" + report)
                .json();

        assertThat(report)
                .content()
                .contains("&lt;b&gt;&amp;.csv", "<td>epoch</td>", "id=\"chart-3\"", "Service time")
                .doesNotContain("<b>&.csv");
    }
}
